/* mumps-driver FILE.mtx THRESHOLD REPEATS ORDERING PREPROCESS
 * Times sequential MUMPS on a symmetric Matrix Market file without comments, and prints JSON. */
#include <dmumps_c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ICNTL(index) icntl[(index) - 1]
enum { INITIALIZE = -1, ANALYZE = 1, FACTOR = 2, SOLVE = 3, GENERAL_SYMMETRIC = 2, COMM_WORLD = -987654 };

static void fail(const char *reason, int code) {
  fprintf(stderr, "%s (%d)\n", reason, code);
  exit(1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double timed(DMUMPS_STRUC_C *mumps, int job) {
  const double began = now();
  mumps->job = job;
  dmumps_c(mumps);
  if (mumps->infog[0] < 0) fail("MUMPS failed", mumps->infog[0]);
  return now() - began;
}

/* Returns the row sums, which are the right-hand side. */
static double *read_matrix(const char *path, DMUMPS_STRUC_C *mumps) {
  FILE *file = fopen(path, "r");
  int count;
  if (!file || fscanf(file, "%*[^\n] %d %*d %d", &mumps->n, &count) != 2) fail("Cannot read the header", 0);
  mumps->nnz = count;
  mumps->irn = malloc(count * sizeof(MUMPS_INT));
  mumps->jcn = malloc(count * sizeof(MUMPS_INT));
  mumps->a = malloc(count * sizeof(double));
  double *sums = calloc(mumps->n, sizeof(double));
  for (int at = 0; at < count; at++) {
    if (fscanf(file, "%d %d %lf", mumps->irn + at, mumps->jcn + at, mumps->a + at) != 3) fail("Bad entry", at);
    sums[mumps->irn[at] - 1] += mumps->a[at];
    if (mumps->irn[at] != mumps->jcn[at]) sums[mumps->jcn[at] - 1] += mumps->a[at];
  }
  fclose(file);
  return sums;
}

int main(int count, char **arguments) {
  if (count != 6) fail("Usage: mumps-driver FILE.mtx THRESHOLD REPEATS ORDERING PREPROCESS", count);
  DMUMPS_STRUC_C mumps = {.sym = GENERAL_SYMMETRIC, .par = 1, .comm_fortran = COMM_WORLD};
  timed(&mumps, INITIALIZE);
  const double *sums = read_matrix(arguments[1], &mumps);
  const int repeats = atoi(arguments[3]);
  mumps.cntl[0] = atof(arguments[2]);
  mumps.ICNTL(3) = 0;    /* no log */
  mumps.ICNTL(13) = 1;   /* exact inertia */
  mumps.ICNTL(14) = 300; /* percent of room for delayed pivots */
  mumps.ICNTL(7) = atoi(arguments[4]);
  if (!atoi(arguments[5])) {
    mumps.ICNTL(6) = 0;  /* no matching */
    mumps.ICNTL(8) = 0;  /* no scaling */
    mumps.ICNTL(12) = 1; /* no compressed ordering */
  }
  mumps.rhs = malloc(mumps.n * sizeof(double));

  const double analyse = timed(&mumps, ANALYZE);
  const double factor = timed(&mumps, FACTOR);
  double refactor = 0, solve = 0, product = 0;
  for (int round = 0; round < repeats; round++) {
    refactor += timed(&mumps, FACTOR) / repeats;
    memcpy(mumps.rhs, sums, mumps.n * sizeof(double));
    solve += timed(&mumps, SOLVE) / repeats;
  }
  for (int row = 0; row < mumps.n; row++) product += sums[row] * mumps.rhs[row];
  printf("{\"first\":%g,\"refactor\":%g,\"solve\":%g,\"negative\":%d,\"product\":%.17g}\n", analyse + factor,
         refactor, solve, mumps.infog[11], product);
  return 0;
}
