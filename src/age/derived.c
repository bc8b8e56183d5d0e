#include "age/derived.h"

#include "age/stages.h"
#include "numeric/vector.h"

age_deriver *new_age_deriver(age_work *w, allocator alloc) {
  const age_layout *l = w->layout;
  age_deriver *d = alloc(1, sizeof *d);
  d->work = w;
  d->per_recruit = new_per_recruit(l, alloc);
  d->last_inputs = new_doubles(alloc, 1, d->per_recruit->n_input + 2);
  d->advice_yield = new_doubles(alloc, 1, l->n_cell);
  d->advice_eggs = new_doubles(alloc, 1, l->n_cell);
  d->f_at_age = new_doubles(alloc, 1, l->n_cell);
  d->next_numbers = new_doubles(alloc, 1, l->n_cell);
  return d;
}

void reset_age_deriver(age_deriver *d) {
  d->last_inputs[0] = NAN;
  zero_doubles(N_TARGET, d->x);
}

void annual_f(const age_work *w, int year, double *f) {
  const age_layout *l = w->layout;
  zero_doubles(l->n_cell, f);
  for (int t = year * l->n_season; t < (year + 1) * l->n_season; t++) {
    for (int at = t * l->n_fishery; at < (t + 1) * l->n_fishery; at++) {
      add_scaled(l->n_cell, step_duration(l, t) * w->f[at], CELLS(w, schedule, l->selectivity[at]),
                 f);
    }
  }
}

double summarise_f(const age_work *w, int year, const double *f, const double *numbers) {
  const age_layout *l = w->layout;
  const double *weight = CELLS(w, schedule, l->weight[year]);
  double highest = 0, weighted = 0, weights = 0;
  for (int first = 0; first < l->n_cell; first += l->n_age) {
    for (int c = first + l->f_from; c <= first + l->f_to; c++) {
      highest = f[c] > highest ? f[c] : highest;
    }
    for (int c = first + l->f_from; l->f_summary != F_APICAL && c <= first + l->f_to; c++) {
      const double share =
          l->f_summary == F_MEAN ? 1 : numbers[c] * (l->f_summary == F_BY_BIOMASS ? weight[c] : 1);
      weighted += share * f[c];
      weights += share;
    }
  }
  return l->f_summary == F_APICAL ? highest : weighted / weights;
}

HOT static void derive_history(age_deriver *d, double *paths) {
  age_work *w = d->work;
  const age_layout *l = w->layout;
  for (int y = 0; y < l->n_year; y++) {
    const double *numbers = CELLS(w, numbers, y * l->n_season);
    spawn(w, y);
    annual_f(w, y, d->f_at_age);
    ROW(paths, PATH_BIOMASS, l->n_year)
    [y] = dot(l->n_cell, numbers, CELLS(w, schedule, l->weight[y]));
    ROW(paths, PATH_SSB, l->n_year)[y] = w->ssb[y];
    ROW(paths, PATH_RECRUITMENT, l->n_year)[y] = numbers[0] / l->morph_share[0];
    ROW(paths, PATH_F, l->n_year)[y] = summarise_f(w, y, d->f_at_age, numbers);
  }
}

/* The catch in the year after the data, at the F of the advice, with the expected recruits. */
static double overfishing_limit(age_deriver *d, double mean_recruits) {
  const age_work *w = d->work;
  const age_layout *l = w->layout;
  double *next = d->next_numbers, recruits = mean_recruits;
  survive_step(w, l->n_year * l->n_season - 1, next);
  for (int morph = 0; morph < l->n_morph; morph++) {
    *ROW(next, morph, l->n_age) = 0;
  }
  if (l->recruitment.form != RECRUITS_FREE) {
    const int parent_year = l->n_year - l->recruitment.lag;
    recruits = stock_recruit(w, parent_year < l->n_year ? w->ssb[parent_year > 0 ? parent_year : 0]
                                                        : dot(l->n_female, next, d->advice_eggs));
  }
  for (int morph = 0; morph < l->n_morph; morph++) {
    *ROW(next, morph, l->n_age) = recruits * l->morph_share[morph];
  }
  return dot(l->n_cell, next, d->advice_yield);
}

/* Without a stock-recruit curve, mean recruitment stands for R0 and there is no MSY. */
static void derive_points(age_deriver *d, double mean_recruits, double *point) {
  const age_work *w = d->work;
  const int has_curve = w->layout->recruitment.form != RECRUITS_FREE;
  const recruit_value msy = d->at[TARGET_MSY], spr40 = d->at[TARGET_SPR40];
  double slope;
  const double msy_recruits = has_curve ? equilibrium_recruits(w, msy.spawners, &slope) : NAN;
  point[POINT_MSY] = msy_recruits * msy.yield;
  point[POINT_BMSY] = msy_recruits * msy.spawners;
  point[POINT_R0] = has_curve ? w->r0 : mean_recruits;
  point[POINT_B0] = has_curve ? w->b0 : mean_recruits * d->unfished.spawners;
  point[POINT_B40] = spr40.spawners *
                     (has_curve ? equilibrium_recruits(w, spr40.spawners, &slope) : mean_recruits);
  point[POINT_B40] = point[POINT_B40] < 0 ? 0 : point[POINT_B40];
  point[POINT_OFL] = overfishing_limit(d, mean_recruits);
  point[POINT_FMSY] = d->f[TARGET_MSY];
  point[POINT_F40] = d->f[TARGET_SPR40];
  point[POINT_F01] = d->f[TARGET_F01];
  point[POINT_FMAX] = d->f[TARGET_FMAX];
}

/* Fills a trajectory of ratios, and returns its last value. */
static double derive_ratio(int n, double *paths, trajectory_quantity ratio, trajectory_quantity of,
                           double reference) {
  set_scaled(n, 1 / reference, ROW(paths, of, n), ROW(paths, ratio, n));
  return ROW(paths, ratio, n)[n - 1];
}

void derive(age_deriver *d, double *values) {
  age_work *w = d->work;
  const int n = w->layout->n_year;
  double *point = values, *paths = values + N_POINT;
  draw_keys(w, 0);
  fill_schedules(w, 0);
  derive_history(d, paths);
  load_per_recruit(d->per_recruit, w, n - 1, w->layout->share_year);
  find_targets(d, n - 1, w->layout->ofl_f > 0 ? TARGET_GIVEN : TARGET_FMAX);
  derive_points(d, sum(n, ROW(paths, PATH_RECRUITMENT, n)) / n, point);
  point[POINT_DEPLETION] = derive_ratio(n, paths, PATH_DEPLETION, PATH_SSB, point[POINT_B0]);
  point[POINT_B_BMSY] = derive_ratio(n, paths, PATH_B_BMSY, PATH_SSB, point[POINT_BMSY]);
  point[POINT_F_FMSY] = derive_ratio(n, paths, PATH_F_FMSY, PATH_F, point[POINT_FMSY]);
}
