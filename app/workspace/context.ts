import type { CurrentRevision, ModelClient, NewIssue, NewViewpoint, Node, Review, Viewpoint } from '@storeyboard/sdk';
import { createContext, use } from 'react';
import { useProvided } from '../ui/use-provided.ts';
import type { ModelIndex } from './model-index.ts';

// Each context is undefined where no model is open. A component that also shows there reads it with React's `use`.

export interface OpenModel {
  model: ModelClient;
  review: Review;
  revision: CurrentRevision;
}

export const OpenModelContext = createContext<OpenModel | undefined>(undefined);
export const useOpenModel = (): OpenModel => useProvided(OpenModelContext);

export const ModelIndexContext = createContext<ModelIndex | undefined>(undefined);
export const useModelIndex = (): ModelIndex => useProvided(ModelIndexContext);

export const StoreyContext = createContext<Node | undefined>(undefined);

/** Returns the storey that is shown, or undefined if the model has none or no model is open. */
export const useStorey = (): Node | undefined => use(StoreyContext);

/** A draft holds the fields that a new issue starts with. Those that the form does not show are saved as they are. */
export type NewIssueDraft = Partial<NewIssue>;

interface DraftState {
  draft: NewIssueDraft | undefined;
  /** While this is set, the next click on the model drops a pin: a new issue's, or that of the issue with this id. */
  pinning: boolean | string;
  setDraft(draft: NewIssueDraft | undefined): void;
  setPinning(pinning: boolean | string): void;
}

export const DraftContext = createContext<DraftState | undefined>(undefined);
export const useIssueDraft = (): DraftState => useProvided(DraftContext);

/** Returns the 3D view as it is now, with its snapshot. */
export type CaptureViewpoint = () => NewViewpoint;

export interface ViewpointState {
  /** The 3D view shows this saved viewpoint. */
  viewpoint: Viewpoint | undefined;
  /** The 3D view sets this while it is open. */
  capture: CaptureViewpoint | undefined;
  showViewpoint(viewpoint: Viewpoint | undefined): void;
  setCapture(capture: CaptureViewpoint | undefined): void;
}

export const ViewpointContext = createContext<ViewpointState | undefined>(undefined);
export const useViewpoint = (): ViewpointState => useProvided(ViewpointContext);
