// What the Methods page says of each method, beyond its registry entry and the manual.

export interface Guide {
  idea: string;
  use: string;
  /** At the quick preset, on one core, for about 1,000 rows of 10 columns. */
  cost: string;
  /** The manual's sections on it, as `page#heading`. */
  sections?: string[];
  /** The study that reproduces it, if that has another name. */
  study?: string;
}

const INSTANT = 'Instant.';
const LINEAR = 'Well under a second for 1,000 rows, and in step with the rows.';
const SECONDS = 'Some seconds for 1,000 rows.';
const TRAINED = 'Up to half a minute. Training is bounded, so long tables cost little more.';
const TRAINED_SERIES =
  'Up to a minute for 1,000 steps of 8 series. Sampling grows with the gaps and the draws.';
const CHAIN =
  'It fills one column at a time from the others, and goes round until the fills settle.';
const CHAINED = 'methods#Chained equations';
const BACKBONE = 'series-methods#The diffusion backbone';
const PARTIAL = ['series-methods#p-vae and p-bigan'];

function mixtureVae(own: string): Guide {
  return {
    idea: `A variational autoencoder explains each row by a short code. A row with gaps could have come from several codes far apart, which one Gaussian guess cannot express. ${own}`,
    use: 'To study how a richer posterior changes what a model learns from incomplete rows.',
    cost: TRAINED,
    sections: ['autoencoders#The mixture VAEs'],
  };
}

export const GUIDES: Record<string, Guide> = {
  auto: {
    idea: 'It hides some cells that you do know, and sees which method draws them best. One noisy win is not enough: the default stays unless a rival is clearly ahead on several measures.',
    use: 'Whenever you just want a good table.',
    cost: 'Its time budget at most, and then one run of the winner.',
    sections: ['choosing#auto'],
  },
  blend: {
    idea: `${CHAIN} A line suits some columns and a forest others, and some need real donors while others need smooth noise. So it tries them all on each column's known cells, and mixes them by how well they do.`,
    use: 'As a first choice for tables of numbers and categories.',
    cost: 'A few seconds for 1,000 rows of 10 columns, and more than in step with the columns.',
    sections: ['choosing#blend'],
  },
  mean: {
    idea: 'Every gap in a column gets the same value. The column keeps its mean, and loses its spread and its links to the others.',
    use: 'As a baseline, to see what doing nothing clever costs.',
    cost: INSTANT,
  },
  sample: {
    idea: "Each gap gets one of its column's observed values, at random. Every histogram then looks right, while the relations between columns fade.",
    use: 'As a baseline that any real method should beat.',
    cost: INSTANT,
  },
  abb: {
    idea: 'It first resamples the observed values, and then draws fills from that resample. The extra step makes the draws disagree as much as other samples would have.',
    use: 'For the mean of one column, or within groups that explain the gaps.',
    cost: INSTANT,
    sections: ['methods#abb'],
  },
  'mice-cart': {
    idea: `${CHAIN} For each column it grows a decision tree, and copies the value of a random row in the same leaf. Trees find curves and interactions unasked.`,
    use: 'When you need a well-known method that keeps odd shapes.',
    cost: LINEAR,
    sections: [CHAINED],
  },
  'mice-rf': {
    idea: `${CHAIN} Ten trees grow on resamples of the rows, and a donor comes from any leaf that the row falls in.`,
    use: 'As an alternative to mice-cart, with smoother and somewhat wider draws.',
    cost: 'About a second for 1,000 rows.',
    sections: [CHAINED],
  },
  'mice-pmm': {
    idea: `${CHAIN} A linear regression predicts every row, and each gap copies one of the observed rows whose predictions are nearest to its own.`,
    use: 'For roughly linear relations, for very long tables, and to match what R does by default.',
    cost: LINEAR,
    sections: [CHAINED, 'methods#Matching'],
  },
  'mice-norm': {
    idea: `${CHAIN} It draws a regression line from those that the data allow, and adds normal noise to its prediction.`,
    use: 'For bell-shaped, linear data, and where fills must be able to pass the observed range.',
    cost: LINEAR,
    sections: [CHAINED],
  },
  'mice-norm-predict': {
    idea: `${CHAIN} Each gap is put exactly on the regression line, so the completed data look more orderly than the real data are.`,
    use: 'For a single best guess, and never for inference.',
    cost: LINEAR,
    sections: [CHAINED],
  },
  mice: {
    idea: `${CHAIN} You choose each column's model and predictors, or keep those that R's mice would use.`,
    use: 'When a protocol names the models, or you know what should predict what.',
    cost: 'Seconds. Columns with many categories are the slow ones.',
    sections: [CHAINED, 'methods#A model for each column'],
  },
  'mice-midastouch': {
    idea: `${CHAIN} Any row can be a donor, with a chance that falls with its distance. The better the regression fits, the faster it falls.`,
    use: 'For small samples, where ordinary matching gives intervals that are too narrow.',
    cost: 'Seconds for 1,000 rows, growing with their square.',
    sections: ['methods#Matching'],
    study: 'midastouch',
  },
  'data-augmentation': {
    idea: 'It takes turns: draw the gaps given the means and covariances, and then draw those given the completed table. In the long run both come from their posterior.',
    use: 'For normal or heavy-tailed data, when you want the textbook Bayesian answer.',
    cost: SECONDS,
    sections: ['joint-models#data-augmentation'],
    study: 'linkage',
  },
  'em-bootstrap': {
    idea: 'For each draw it resamples the rows, fits one normal distribution to them by EM, and draws the gaps from that. No chain has to converge.',
    use: 'For roughly normal data, and many draws at little cost.',
    cost: LINEAR,
    sections: ['joint-models#em-bootstrap'],
  },
  mipca: {
    idea: 'It describes the table by a few principal components, found in turns with the fills. Refitting on resampled residuals gives the draws their spread.',
    use: 'For many columns that move together, even with few rows.',
    cost: SECONDS,
    sections: ['joint-models#mipca'],
  },
  lcwm: {
    idea: "It takes the rows to come from several groups, each with its own cloud and its own regression. A row's observed values say which group it is likely to be in, and so which line to draw from.",
    use: 'For data with clusters, where complete columns tell the clusters apart.',
    cost: 'Seconds for a few columns, and far more for dozens.',
    sections: ['joint-models#lcwm'],
  },
  dpnb: {
    idea: 'Each class is a mixture of as many normal clusters as its rows call for. A gap is drawn from the cluster that its row belongs to.',
    use: 'For labelled data whose classes have clusters of their own.',
    cost: 'Seconds for a few columns, and far more for dozens.',
    sections: ['joint-models#dpnb'],
  },
  knn: {
    idea: 'It finds the rows that are closest on the columns that they share, and averages their values.',
    use: 'For a quick best guess that is easy to explain.',
    cost: 'Under a second for 1,000 rows.',
    sections: ['methods#knn'],
  },
  loess: {
    idea: 'It fits a smooth curve through the nearby rows, and puts each gap on it. Where a column has two likely values, that is between them.',
    use: 'To see why the lowest error is not the best fill.',
    cost: 'About a second for 1,000 rows.',
    sections: ['methods#loess'],
  },
  missforest: {
    idea: "It replaces each column's fills with a random forest's average prediction, round after round, until they stop improving.",
    use: 'For accurate single guesses in mixed data, as before training a predictor.',
    cost: SECONDS,
    sections: ['methods#missforest'],
  },
  diffusion: {
    idea: 'A network learns which way a noisy value should move to become a real one, given the rest of its row. Each gap starts as noise, and follows those directions.',
    use: 'For intricate shapes in a few columns, with thousands of rows.',
    cost: TRAINED,
    sections: ['methods#diffusion'],
  },
  gain: {
    idea: 'One network fills the gaps, and a second guesses which cells were filled. Each improves against the other, and a hint about the mask keeps the game from going astray.',
    use: 'As a well-known neural baseline, under MCAR.',
    cost: TRAINED,
    sections: ['autoencoders#gain'],
  },
  midas: {
    idea: 'It blanks random cells of each row, and trains a network to restore them. Real gaps are then just more blanks, and random dropout makes the draws differ.',
    use: 'For long, wide surveys on which chained equations are too slow.',
    cost: TRAINED,
    sections: ['autoencoders#midas'],
  },
  'hi-vae': {
    idea: 'Each row is given a cluster and a short code, from its observed cells alone. The code then yields a distribution for every column, of a kind that suits its type.',
    use: 'For tables with many categories and counts.',
    cost: TRAINED,
    sections: ['autoencoders#hi-vae'],
  },
  'u-vae': {
    idea: 'In place of a bell curve, the decoder gives each gap a whole quantile curve. It trains by hiding and uncovering cells, so that it learns from every pattern of gaps.',
    use: 'For skewed columns, when intervals matter.',
    cost: TRAINED,
    sections: ['autoencoders#u-vae'],
  },
  miwae: mixtureVae(
    'MIWAE keeps the one Gaussian, but draws many codes from it and weighs them by how well they fit.',
  ),
  missvae: mixtureVae(
    'MissVAE guesses a mixture of Gaussians instead, and draws codes from it at random.',
  ),
  misssvae: mixtureVae(
    'MissSVAE guesses a mixture of Gaussians instead, and draws from each of them in turn.',
  ),
  missiwae: mixtureVae(
    'MissIWAE guesses a mixture of Gaussians, and weighs its codes by how well they fit.',
  ),
  misssiwae: mixtureVae(
    'MissSIWAE guesses a mixture of Gaussians, draws from each in turn, and weighs the codes by how well they fit.',
  ),
  demissvae: mixtureVae(
    'DeMissVAE keeps several completions of each row as it trains, and each has a Gaussian of its own.',
  ),
  newimp: {
    idea: 'It learns a landscape in which real rows lie low, and lets the gaps slide downhill together. Where a sampler would spread them out, it pulls them in.',
    use: 'For low error on tables of numbers.',
    cost: TRAINED,
    sections: ['attention-methods#newimp'],
  },
  ddgani: {
    idea: 'Similar rows give each gap a first value. A short diffusion, trained against a discriminator, refines it, and is steered by rules between categories and by a label.',
    use: 'For tables in which some categories determine others.',
    cost: TRAINED,
    sections: ['attention-methods#ddgani'],
  },
  gedi: {
    idea: "It attends across a row's columns, and along a learned graph of similar rows. Given a label, it learns which columns are worth filling well.",
    use: 'When the table is filled in order to predict one label.',
    cost: TRAINED,
    sections: ['attention-methods#gedi'],
  },
  sni: {
    idea: 'Each column has a small attention network that starts from the correlations, and departs from them as far as the data justify. Its attention shows what each fill relied on.',
    use: 'When you must explain which columns informed the fills.',
    cost: 'Up to half a minute for 15 columns, growing with their square.',
    sections: ['attention-methods#sni'],
  },
  'llm-forest': {
    idea: 'Random walks over shared values find rows that are like the one with a gap. A language model sees several such sets, and its answers are put to a vote.',
    use: "When the columns' names carry meaning, and you have a model that may see the rows.",
    cost: 'Seconds without a model. With one, several requests for each incomplete row.',
    sections: ['language-models#The method'],
  },
  interpolate: {
    idea: 'It joins the observations on either side of a gap with a straight line.',
    use: 'For gaps that are short beside the turns of the series.',
    cost: INSTANT,
  },
  locf: {
    idea: 'It repeats the last observation until there is a new one.',
    use: 'For settings and states that hold until they change.',
    cost: INSTANT,
  },
  csdi: {
    idea: 'Each gap starts as noise. A network removes that noise step by step, looking along time and across the series at the clean observations.',
    use: 'For a few related series, when you need bands.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#csdi', BACKBONE],
  },
  midm: {
    idea: 'The observations dissolve into noise along with the gaps. On the way back their path is known, and every step of the gaps is made to agree with it.',
    use: 'For long gaps among many related series.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#midm', BACKBONE],
  },
  faststi: {
    idea: "An interpolated first guess and the sensors' graph tell a diffusion model where to look. A higher-order solver then needs six steps in place of fifty.",
    use: 'For sensor networks, when sampling time matters.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#faststi', BACKBONE],
  },
  srdi: {
    idea: 'It learns which relations between sensors stay the same over time, and rebuilds absent sensors from those that remain. It is trained so that forecasts from its fills are good.',
    use: 'When whole sensors fail, and you must go on forecasting.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#srdi', BACKBONE],
  },
  spirit: {
    idea: "It learns what the series' own windows look like, and nudges a first filling towards that. Windows that look odd get less say.",
    use: 'For scattered gaps, when only the error matters.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#spirit'],
  },
  'tg-msfm': {
    idea: 'A learned flow carries noise to a curve. Its velocity is a mix of coarse and fine proposals, whose shares change along the way.',
    use: 'For long gaps in regular series.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#tg-msfm'],
  },
  'm-rnn': {
    idea: 'Each stream is read forwards and backwards to estimate a cell, and the other streams at that moment then correct the estimate.',
    use: 'For many records with several measurements at irregular times.',
    cost: TRAINED_SERIES,
    sections: ['series-methods#m-rnn'],
  },
  'p-vae': {
    idea: 'An encoder reads whatever points a case has, at their own times. A decoder turns the code into whole curves, which can be read anywhere.',
    use: 'For many short cases whose series share no times.',
    cost: TRAINED_SERIES,
    sections: PARTIAL,
  },
  'p-bigan': {
    idea: "It has P-VAE's encoder and decoder, but they learn by fooling a discriminator that sees cases together with their codes.",
    use: 'As p-vae, when finer detail is worth less steady training.',
    cost: TRAINED_SERIES,
    sections: PARTIAL,
    study: 'p-vae',
  },
};
