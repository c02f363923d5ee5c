/** Vite bundles the file as text. */
declare module '*?raw' {
  const text: string;
  export default text;
}
