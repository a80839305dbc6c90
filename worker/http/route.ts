import type { Context } from 'hono';
import type * as z from 'zod';
import type { Principal, Role } from '../../core/roles.ts';
import type { ModelServices } from '../../durable-objects/contracts/model.ts';
import type { ProjectServices } from '../../durable-objects/contracts/project.ts';
import type { ModelAddress } from '../../durable-objects/platform/address.ts';
import type { Env } from '../../durable-objects/platform/env.ts';
import type { Remote } from '../../durable-objects/platform/remote.ts';

export const PROJECT_PATH = '/v1/projects/{project}';
export const MODEL_PATH = '/v1/projects/{project}/models/{model}';

export type AppEnv = { Bindings: Env; Variables: { requestId: string } };
export type AppContext = Context<AppEnv>;

/** Says who may call a route: anyone, any valid token, a role in the project of the path, or the operator. */
export type Access = 'public' | 'token' | Role | 'operator';

type ParamNames<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParamNames<Rest>
  : never;
type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;
type IfPathHas<Path extends string, Name extends string, Members> = Name extends ParamNames<Path> ? Members : unknown;

export type RouteInput<Path extends string, Query, Body> = {
  request: Request;
  env: Env;
  params: Record<ParamNames<Path>, string>;
  query: Parsed<Query>;
  body: Parsed<Body>;
  /** A public route has no principal. */
  principal: Principal;
  /** Requests that repeat an Idempotency-Key get the same UUID here. Make it the id of what the request creates. */
  operation: string;
} & IfPathHas<Path, 'project', { project: Remote<ProjectServices> }> &
  IfPathHas<Path, 'model', { model: Remote<ModelServices>; address: ModelAddress }>;

interface RouteDescription {
  /** This becomes the OpenAPI operation id. */
  id: string;
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  summary: string;
  access: Access;
  /** The route is served while the model in its path is in the trash, or the project if the path names no model. */
  reachesTrash?: boolean;
  /** A raw request body has one of these media types. The handler reads it from `request`. */
  accepts?: string[];
  /** A reply that the handler builds as a Response has one of these media types. */
  returns?: string[];
  /** The status of success defaults to 204 without a reply, to 201 for a POST with one, and otherwise to 200. */
  status?: 101 | 200 | 201 | 202;
}

export interface Route extends RouteDescription {
  path: string;
  query?: z.ZodObject;
  queryExample?: object;
  body?: z.ZodType;
  example?: unknown;
  reply?: z.ZodType;
  handle(input: never): unknown;
}

/** A route with a JSON body must give an example of it, which goes into the OpenAPI description. */
type BodyExample<Body> = Body extends z.ZodType ? { example: z.input<Body> } : { example?: never };

type HandlerResult<Reply> = Reply extends z.ZodType ? z.output<Reply> | Response : unknown;

/** Defines a route. Its schemas validate requests, type the handler, and give the OpenAPI description. */
export function route<
  Path extends string,
  Query extends z.ZodObject | undefined = undefined,
  Body extends z.ZodType | undefined = undefined,
  Reply extends z.ZodType | undefined = undefined,
>(
  definition: RouteDescription & {
    path: Path;
    query?: Query;
    /** These values go into the OpenAPI description, as examples of the query's parameters. */
    queryExample?: NoInfer<Partial<z.input<Query>>>;
    body?: Body;
    reply?: Reply;
    handle(input: RouteInput<Path, Query, Body>): NoInfer<HandlerResult<Reply> | Promise<HandlerResult<Reply>>>;
  } & NoInfer<BodyExample<Body>>,
): Route {
  return definition;
}

export function successStatusOf({ status, method, reply, returns }: Route): 101 | 200 | 201 | 202 | 204 {
  if (status) return status;
  if (!reply && !returns) return 204;
  return method === 'post' ? 201 : 200;
}
