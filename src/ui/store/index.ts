export * from "./diagnostics";
export * from "./editor";
export * from "./layout";
export * from "./notices";
export * from "./results";
