// The bundler makes the file of a program or of a property into its text.
declare module "*.bas" {
  const text: string;
  export default text;
}

declare module "*.toml" {
  const text: string;
  export default text;
}
