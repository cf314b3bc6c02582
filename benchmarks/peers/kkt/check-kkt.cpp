// Judges a claimed optimum with the AMPL Solver Library's own reader and derivatives.
// `check-kkt FILE.nl` reads x, the rows' duals and the variables' duals from standard input, and prints JSON.
// A dual is d(optimal objective)/d(bound), so at an optimum ∇f = Jᵀy + z whatever the objective's sense.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <vector>

// Last, because it defines macros with everyday names.
#include <asl.h>

namespace {

std::vector<double> readNumbers(int count) {
  std::vector<double> numbers(count);
  for (double &number : numbers) std::cin >> number;
  return numbers;
}

// A NaN counts as the worst error.
void keepWorst(double &worst, double error) { worst = std::isfinite(error) ? std::max(worst, error) : 1e308; }

int refuse(const char *reason) {
  std::cerr << reason << "\n";
  return 2;
}

} // namespace

int main(int count, char **arguments) {
  if (count != 2) return refuse("usage: check-kkt FILE.nl < numbers");
  ASL *asl = ASL_alloc(ASL_read_fg);
  fg_read(jac0dim(arguments[1], std::strlen(arguments[1])), 0);
  std::vector<double> x = readNumbers(n_var), y = readNumbers(n_con), z = readNumbers(n_var);
  if (!std::cin) return refuse("the point or its duals are incomplete or not finite");

  std::vector<double> gradient(n_var), rows(n_con), jacobian(nzc);
  fint fault = 0;
  const double objective = n_obj > 0 ? objval(0, x.data(), &fault) : 0;
  if (!fault && n_obj > 0) objgrd(0, x.data(), gradient.data(), &fault);
  if (!fault && n_con > 0) conval(x.data(), rows.data(), &fault);
  if (!fault && n_con > 0) jacval(x.data(), jacobian.data(), &fault);
  if (fault) return refuse("a function or derivative is undefined at the point");

  double gradientScale = 1;
  for (double entry : gradient) keepWorst(gradientScale, std::abs(entry));
  std::vector<double> residual = gradient, largestTerm(n_var, gradientScale);
  for (int row = 0; row < n_con; row++) {
    for (cgrad *entry = Cgrad[row]; entry; entry = entry->next) {
      const double term = y[row] * jacobian[entry->goff];
      residual[entry->varno] -= term;
      keepWorst(largestTerm[entry->varno], std::abs(term));
    }
  }

  double violation = 0, stationarity = 0, complementarity = 0;
  const double sense = n_obj > 0 && objtype[0] != 0 ? -1 : 1;
  const auto checkBounds = [&](double value, const double *bounds, double dual) {
    keepWorst(violation, std::max(value - std::min(value, bounds[1]), std::max(value, bounds[0]) - value));
    // The dual's sign names the bound that it prices. If there is none, the dual itself is the error.
    const double gap = sense * dual > 0 ? value - bounds[0] : bounds[1] - value;
    const double weight = std::isinf(gap) ? 1 / gradientScale : gap / std::max(1.0, std::abs(objective));
    keepWorst(complementarity, std::abs(dual) * weight);
  };
  for (int row = 0; row < n_con; row++) checkBounds(rows[row], LUrhs + 2 * row, y[row]);
  for (int column = 0; column < n_var; column++) {
    checkBounds(x[column], LUv + 2 * column, z[column]);
    keepWorst(stationarity, std::abs(residual[column] - z[column]) / largestTerm[column]);
  }
  std::cout << std::setprecision(17) << R"({"objective":)" << objective << R"(,"violation":)" << violation
            << R"(,"stationarity":)" << stationarity << R"(,"complementarity":)" << complementarity << "}\n";
}
