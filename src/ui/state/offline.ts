import { getState, setState } from './store.ts';

/** The first view's own files come first, and the rest of the studio is stored after them. */
const DELAY_MS = 4000;
/** Storing slows a run by a quarter, so it waits for one, though not for a long one. */
const MOST_WAIT_MS = 15_000;

/** Stores the studio for use offline. A new version waits until the user asks for it, so that no tab mixes two. */
export function keepForOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const register = async (): Promise<void> => {
    const { registerSW } = await import('virtual:pwa-register');
    const update = registerSW({
      immediate: true,
      onNeedRefresh: () => setState({ update: () => void update() }),
    });
  };
  const registerWhenIdle = (): void => {
    if (getState().running && performance.now() < MOST_WAIT_MS) setTimeout(registerWhenIdle, 500);
    // Where service workers are forbidden, the studio simply needs its network.
    else register().catch(() => {});
  };
  setTimeout(registerWhenIdle, DELAY_MS);
}
