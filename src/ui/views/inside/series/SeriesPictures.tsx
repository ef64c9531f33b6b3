import type { ReactNode } from 'react';
import type { TaskInput } from '../../../../experiment/tasks.ts';
import type { Picture } from '../../../../models/picture.ts';
import type { Scene } from '../scene.ts';
import { Fan } from './Fan.tsx';
import { Forecasting } from './Forecasting.tsx';
import { Settling } from './Settling.tsx';
import { Solvers } from './Solvers.tsx';
import { Streams } from './Streams.tsx';
import { Transport } from './Transport.tsx';

export function SeriesPictures({
  picture,
  scene: { truth },
  run,
}: {
  picture: Picture;
  scene: Scene;
  run: TaskInput<'impute'>;
}): ReactNode {
  const { settling, solvers, forecasts, transport, streams, fan, losses } = picture;
  return (
    <>
      {settling && <Settling settling={settling} picture={picture} truth={truth} />}
      {solvers && <Solvers picture={solvers} truth={truth} />}
      {forecasts && <Forecasting forecasts={forecasts} truth={truth} />}
      {transport && <Transport picture={transport} truth={truth} run={run} />}
      {streams && <Streams picture={streams} truth={truth} />}
      {fan && <Fan picture={fan} />}
      {!losses && (
        <p className="placeholder wide">
          Nothing was trained, so its lines under Compare show all there is.
        </p>
      )}
    </>
  );
}
