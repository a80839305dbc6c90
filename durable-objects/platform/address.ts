export interface ProjectAddress {
  project: string;
}
export interface ModelAddress extends ProjectAddress {
  model: string;
}
export interface RevisionAddress extends ModelAddress {
  revision: string;
}
