export const P: Record<string, number> = { gap: 1, ...JSON.parse(globalThis.process?.env?.TUNE ?? "{}") };
