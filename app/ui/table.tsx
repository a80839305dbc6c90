import { type ReactNode, useState } from 'react';
import { Button } from './button.tsx';

interface Props<Item> {
  headers: string[];
  items: Item[];
  /** Returns the cells of a row, in the order of the headers. */
  children(item: Item): Record<string, ReactNode>;
}

const INITIAL_COUNT = 100;

/** Returns the first of many items, and a button that shows more while there are more. */
export function useShowMore<Item>(items: Item[]): [shown: [index: number, item: Item][], more: ReactNode] {
  const [count, setCount] = useState(INITIAL_COUNT);
  const rest = items.length - count;
  const more = rest > 0 && (
    <Button className="small" onClick={() => setCount(count * 3)}>
      Show more ({rest.toLocaleString('en')})
    </Button>
  );
  return [[...items.slice(0, count).entries()], more];
}

export function Table<Item>({ headers, items, children }: Props<Item>): ReactNode {
  const [shown, more] = useShowMore(items);
  if (!items.length) return null;
  return (
    <>
      <table className="table">
        <thead>
          <tr>
            {headers.map((header) => (
              <th key={header}>{header}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(([index, item]) => (
            <tr key={index}>
              {Object.entries(children(item)).map(([column, cell]) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}
