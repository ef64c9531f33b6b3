import type { ReactNode } from 'react';
import type { TaskInput } from '../../../experiment/tasks.ts';
import { runsAsSeries } from '../../../models/method.ts';
import type { Picture } from '../../../models/picture.ts';
import { findMethod } from '../../../models/registry.ts';
import { Clusters } from './Clusters.tsx';
import { Denoising } from './Denoising.tsx';
import { DonorCoverage, Donors } from './Donors.tsx';
import { Flow } from './Flow.tsx';
import { Forest } from './Forest.tsx';
import { Game } from './Game.tsx';
import { Latent } from './Latent.tsx';
import { Generated, Overimputed } from './Overimputed.tsx';
import { Particles } from './Particles.tsx';
import { Posteriors } from './Posteriors.tsx';
import { Curves, Folding, Merging } from './Progress.tsx';
import { Quantiles } from './Quantiles.tsx';
import { Reliance } from './Reliance.tsx';
import { RowGraph } from './RowGraph.tsx';
import type { Scene } from './scene.ts';
import { SeriesPictures } from './series/SeriesPictures.tsx';

/** Draws whichever parts a method's picture has. */
export function Pictures({
  picture,
  scene,
  run,
}: {
  picture: Picture;
  scene: Scene;
  run: TaskInput<'impute'>;
}): ReactNode {
  const { table, draws, focus } = scene;
  const isSeries = runsAsSeries(findMethod(run.choice.id), table, run.choice.options);
  return (
    <div className={isSeries ? 'pair over-time' : 'pair'}>
      {picture.donors !== undefined && <Donors pool={picture.donors} focus={focus} />}
      {picture.donors !== undefined && <DonorCoverage />}
      {picture.clusters && (
        <Clusters frames={picture.clusters} table={table} draws={draws} focus={focus} />
      )}
      {picture.paths && <Flow run={run} focus={focus} paths={picture.paths[0]} />}
      {picture.dispersed && picture.traces && <Merging traces={picture.traces} name={focus[1]} />}
      {picture.game && <Game picture={picture.game} />}
      {picture.overimputation && <Overimputed report={picture.overimputation} />}
      {picture.generated && <Generated rows={picture.generated} table={table} focus={focus} />}
      {picture.latent && <Latent picture={picture.latent} truth={scene.truth} />}
      {picture.quantiles && <Quantiles cells={picture.quantiles} scene={scene} />}
      {picture.posteriors && <Posteriors picture={picture.posteriors} scene={scene} />}
      {picture.particles && <Particles picture={picture.particles} scene={scene} run={run} />}
      {picture.denoising && <Denoising picture={picture.denoising} scene={scene} />}
      {picture.graph && <RowGraph picture={picture.graph} scene={scene} run={run} />}
      {picture.dependencies && <Reliance dependencies={picture.dependencies} />}
      {picture.forest && <Forest picture={picture.forest} scene={scene} />}
      {isSeries && <SeriesPictures picture={picture} scene={scene} run={run} />}
      <Curves picture={picture} />
      {!picture.clusters && !isSeries && draws.length > 1 && (
        <Folding table={table} draws={draws} name={focus[1]} />
      )}
    </div>
  );
}
