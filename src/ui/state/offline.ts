import { setState } from './store.ts';

/** The first view's own files come first, and the rest of the studio is stored after them. */
const DELAY_MS = 4000;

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
  // Where service workers are forbidden, the studio simply needs its network.
  setTimeout(() => void register().catch(() => {}), DELAY_MS);
}
