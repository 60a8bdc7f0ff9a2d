// The bundler makes a program's file into its text.
declare module "*.bas" {
  const text: string;
  export default text;
}
