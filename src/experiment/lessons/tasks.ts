/** Loads a computation when it is first asked for. */
function later<Input, Output>(
  load: () => Promise<(input: Input) => Output | Promise<Output>>,
): (input: Input) => Promise<Output> {
  return async (input) => (await load())(input);
}

export const LESSON_TASKS = {
  mechanismsLesson: later(async () => (await import('./mechanisms.ts')).mechanisms),
  spiralLesson: later(async () => (await import('./spiral.ts')).spiral),
  classifierLesson: later(async () => (await import('./classifier.ts')).classifier),
  intervalsLesson: later(async () => (await import('./intervals.ts')).intervals),
  donorsLesson: later(async () => (await import('./donors.ts')).donors),
  flowLessonTable: later(async () => (await import('./flow.ts')).flowTable),
  flowLesson: later(async () => (await import('./flow.ts')).flow),
  timeLesson: later(async () => (await import('./time.ts')).time),
};
