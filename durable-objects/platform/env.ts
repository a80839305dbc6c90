export interface Env {
  FILES: R2Bucket;
  DIRECTORY: DurableObjectNamespace;
  PROJECT: DurableObjectNamespace;
  MODEL: DurableObjectNamespace;
  REVISION: DurableObjectNamespace;
  STOREYBOARD_ADMIN_TOKEN?: string;
  /** This key encrypts secrets that must be read back, such as trackers' credentials. */
  STOREYBOARD_SECRET_KEY?: string;
  STOREYBOARD_ALLOW_PRIVATE_TARGETS?: string;
}
