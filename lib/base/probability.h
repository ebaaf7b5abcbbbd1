// The distribution functions that support values need.
#pragma once

namespace farris {

// By interpolation in a table, to 1e-5: the transform needs millions of these.
double QuickNormalCdf(double z);

// Student's t, for a whole number of degrees of freedom.
double StudentCdf(double t, int freedom);

}  // namespace farris
