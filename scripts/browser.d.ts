import type { LaunchOptions } from '@playwright/test';

export function findChromium(): string | undefined;
export function launchOptions(settings?: { webgpu?: boolean }): LaunchOptions;
