// What the type checker must know of node. Not every build of node comes with its declarations.
declare const process: any;
declare const Buffer: any;
declare const require: any;
declare const __dirname: string;
declare module '*';
