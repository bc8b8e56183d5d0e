#include "numeric/singular.h"

#include "numeric/memory.h"
#include "numeric/vector.h"

enum { MAX_SWEEPS = 40 };

typedef struct {
  double cosine, sine;
} rotation;

/* The smaller of the two rotations that make x and y orthogonal; none if they are so already. */
static rotation rotation_for(int n, const double *x, const double *y) {
  const double xx = dot(n, x, x), yy = dot(n, y, y), xy = dot(n, x, y);
  if (!(fabs(xy) > 1e-14 * sqrt(xx) * sqrt(yy))) {
    return (rotation){1, 0};
  }
  const double cotangent = (yy - xx) / (2 * xy); /* of twice the angle */
  const double tangent = copysign(1, cotangent) / (fabs(cotangent) + hypot(1, cotangent));
  const double cosine = 1 / hypot(1, tangent);
  return (rotation){cosine, cosine * tangent};
}

static void rotate(rotation r, int n, double *x, double *y) {
  SIMD for (int i = 0; i < n; i++) {
    const double old = x[i];
    x[i] = r.cosine * old - r.sine * y[i];
    y[i] = r.sine * old + r.cosine * y[i];
  }
}

void orthogonalise_rows(int n, int a_width, double *a, int b_width, double *b, double *singular) {
  for (int sweep = 0, turned = 1; turned && sweep < MAX_SWEEPS; sweep++) {
    turned = 0;
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        const rotation r = rotation_for(a_width, ROW(a, i, a_width), ROW(a, j, a_width));
        if (r.sine != 0) {
          rotate(r, a_width, ROW(a, i, a_width), ROW(a, j, a_width));
          rotate(r, b_width, ROW(b, i, b_width), ROW(b, j, b_width));
          turned = 1;
        }
      }
    }
  }
  for (int i = 0; i < n; i++) {
    singular[i] = sqrt(dot(a_width, ROW(a, i, a_width), ROW(a, i, a_width)));
  }
}
