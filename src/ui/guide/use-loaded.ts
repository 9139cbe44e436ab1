import { useEffect, useState } from "react";
import { messageOf } from "../store";

/** What `load` gives, or why it failed; neither while it is under way. `load` must keep its identity. */
export function useLoaded<Value>(load: () => Promise<Value>): { value?: Value; failure?: string } {
  const [state, setState] = useState<{ of: typeof load; value?: Value; failure?: string }>();
  useEffect(() => {
    let isWanted = true;
    load().then(
      (value) => isWanted && setState({ of: load, value }),
      (error) => isWanted && setState({ of: load, failure: messageOf(error) }),
    );
    return () => {
      isWanted = false;
    };
  }, [load]);
  return state?.of === load ? state : {};
}
