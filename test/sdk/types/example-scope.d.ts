// An `@example` in the SDK may use these names without declaring them.
declare const client: import('@storeyboard/sdk').Storeyboard;
declare const project: import('@storeyboard/sdk').ProjectClient;
declare const model: import('@storeyboard/sdk').ModelClient;
declare const review: import('@storeyboard/sdk').Review;
declare const board: import('@storeyboard/sdk').Board;
declare const file: Blob;
declare const url: string;
declare const token: string;
declare const projectId: string;
declare const storeyId: string;
declare const wallId: string;
declare const issueId: string;
