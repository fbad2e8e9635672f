declare module 'react-refresh/runtime' {
  const runtime: {
    injectIntoGlobalHook(target: object): void;
    register(type: unknown, id: string): void;
    createSignatureFunctionForTransform(): unknown;
    isLikelyComponentType(type: unknown): boolean;
    performReactRefresh(): unknown;
  };
  export default runtime;
}
