type Ends = [relationship: string, from: string, to: string];

/** Each link names one direction in which a relationship can be followed. */
export const LINKS = {
  whole: ['IfcRelAggregates', 'RelatedObjects', 'RelatingObject'],
  parts: ['IfcRelAggregates', 'RelatingObject', 'RelatedObjects'],
  nestedIn: ['IfcRelNests', 'RelatedObjects', 'RelatingObject'],
  container: ['IfcRelContainedInSpatialStructure', 'RelatedElements', 'RelatingStructure'],
  referencedIn: ['IfcRelReferencedInSpatialStructure', 'RelatedElements', 'RelatingStructure'],
  references: ['IfcRelReferencedInSpatialStructure', 'RelatingStructure', 'RelatedElements'],
  type: ['IfcRelDefinesByType', 'RelatedObjects', 'RelatingType'],
  sets: ['IfcRelDefinesByProperties', 'RelatedObjects', 'RelatingPropertyDefinition'],
  materials: ['IfcRelAssociatesMaterial', 'RelatedObjects', 'RelatingMaterial'],
  classifications: ['IfcRelAssociatesClassification', 'RelatedObjects', 'RelatingClassification'],
  groups: ['IfcRelAssignsToGroup', 'RelatedObjects', 'RelatingGroup'],
  servedBy: ['IfcRelServicesBuildings', 'RelatedBuildings', 'RelatingSystem'],
  boundedBy: ['IfcRelSpaceBoundary', 'RelatingSpace', 'RelatedBuildingElement'],
  openings: ['IfcRelVoidsElement', 'RelatingBuildingElement', 'RelatedOpeningElement'],
  voids: ['IfcRelVoidsElement', 'RelatedOpeningElement', 'RelatingBuildingElement'],
  fills: ['IfcRelFillsElement', 'RelatedBuildingElement', 'RelatingOpeningElement'],
  adheresTo: ['IfcRelAdheresToElement', 'RelatedSurfaceFeatures', 'RelatingElement'],
} satisfies Record<string, Ends>;

export type LinkName = keyof typeof LINKS;

export interface RelationshipLink {
  /** This record is at the other end of the link. A faulty file may lack it. */
  to: number;
  /** This record is the relationship itself. */
  via: number;
}
