/** A shell or a CI system often sets a variable to nothing where it means to leave it out. */
export function dropEmptySettings(): void {
  for (const [name, value] of Object.entries(process.env))
    if (!value && /^(PORT$|STOREYBOARD_)/.test(name)) delete process.env[name];
}
