#include "ampl-problem.hpp"

#include <IpIpoptData.hpp>
#include <algorithm>
#include <cstring>
#include <set>
#include <stdexcept>
#include <string>

// Last, because it defines macros with everyday names.
#include <asl_pfgh.h>

using Ipopt::Index;

AmplProblem::AmplProblem(const char *path, const Extension &extension, bool exactHessian)
    : asl(ASL_alloc(ASL_read_pfgh)), extension(extension) {
  {
    Stopwatch stopwatch(seconds.read);
    return_nofile = 1;
    want_xpi0 = 1;
    FILE *file = jac0dim(const_cast<char *>(path), std::strlen(path));
    if (!file) throw std::runtime_error(std::string("cannot open ") + path);
    if (pfgh_read(file, ASL_return_read_err | ASL_findgroups) != 0)
      throw std::runtime_error(std::string("cannot read ") + path);
  }
  Stopwatch stopwatch(seconds.build);
  if (n_obj > 0 && objtype[0] != 0) sense = -1;
  scratchRows.resize(n_con);
  if (exactHessian) {
    hesset(1, 0, n_obj > 0, 0, nlc);
    fileHessianCount = sphsetup(-1, n_obj > 0, 1, 1);
  }
  // L-BFGS approximates the Hessian on these variables alone.
  std::set<Index> nonlinear(extension.hessianRows, extension.hessianRows + extension.hessianCount);
  for (Index column = 0; column < std::max(nlvc, nlvo); column++) nonlinear.insert(column);
  nonlinearVariables.assign(nonlinear.begin(), nonlinear.end());
}

AmplProblem::~AmplProblem() { ASL_free(&asl); }

bool AmplProblem::get_nlp_info(Index &n, Index &m, Index &jacobianCount, Index &hessianCount,
                               IndexStyleEnum &style) {
  n = n_var + extension.variableCount;
  m = n_con + extension.rowCount;
  jacobianCount = nzc + extension.jacobianCount;
  hessianCount = fileHessianCount + extension.hessianCount;
  style = C_STYLE;
  return true;
}

bool AmplProblem::get_bounds_info(Index, double *lower, double *upper, Index, double *rowLower, double *rowUpper) {
  for (int column = 0; column < n_var; column++) {
    lower[column] = LUv[2 * column];
    upper[column] = LUv[2 * column + 1];
  }
  for (int row = 0; row < n_con; row++) {
    rowLower[row] = LUrhs[2 * row];
    rowUpper[row] = LUrhs[2 * row + 1];
  }
  std::fill_n(lower + n_var, extension.variableCount, negInfinity);
  std::fill_n(upper + n_var, extension.variableCount, Infinity);
  std::copy_n(extension.rowLower, extension.rowCount, rowLower + n_con);
  std::copy_n(extension.rowUpper, extension.rowCount, rowUpper + n_con);
  return true;
}

bool AmplProblem::get_starting_point(Index, bool, double *x, bool wantsBoundDuals, double *, double *, Index,
                                     bool wantsRowDuals, double *) {
  for (int column = 0; column < n_var; column++) x[column] = X0 ? X0[column] : 0;
  std::copy_n(extension.start, extension.variableCount, x + n_var);
  return !wantsBoundDuals && !wantsRowDuals;
}

Index AmplProblem::get_number_of_nonlinear_variables() {
  return nonlinearVariables.empty() ? -1 : nonlinearVariables.size();
}

bool AmplProblem::get_list_of_nonlinear_variables(Index, Index *variables) {
  std::copy(nonlinearVariables.begin(), nonlinearVariables.end(), variables);
  return true;
}

// Announcing a point spares the library a comparison with the last one in every later call.
bool AmplProblem::moveTo(const double *x, bool isNew) {
  if (!isNew) return true;
  objectiveIsCurrent = rowsAreCurrent = false;
  fint error = 0;
  xknowne(const_cast<double *>(x), &error);
  return error == 0;
}

bool AmplProblem::evaluateObjective(const double *x, double &value) {
  fint error = 0;
  value = n_obj > 0 ? sense * objval(0, const_cast<double *>(x), &error) : 0;
  return objectiveIsCurrent = error == 0;
}

bool AmplProblem::evaluateRows(const double *x, double *rows) {
  fint error = 0;
  if (n_con > 0) conval(const_cast<double *>(x), rows, &error);
  return rowsAreCurrent = error == 0;
}

bool AmplProblem::eval_f(Index, const double *x, bool isNew, double &value) {
  Stopwatch stopwatch(seconds.function);
  return moveTo(x, isNew) && evaluateObjective(x, value);
}

bool AmplProblem::eval_g(Index, const double *x, bool isNew, Index, double *rows) {
  Stopwatch stopwatch(seconds.function);
  return moveTo(x, isNew) && evaluateRows(x, rows) && (!extension.values || extension.values(x, rows + n_con));
}

bool AmplProblem::eval_grad_f(Index n, const double *x, bool isNew, double *gradient) {
  Stopwatch stopwatch(seconds.jacobian);
  if (!moveTo(x, isNew)) return false;
  std::fill_n(gradient, n, 0.0);
  fint error = 0;
  if (n_obj > 0) objgrd(0, const_cast<double *>(x), gradient, &error);
  for (int column = 0; column < n_var; column++) gradient[column] *= sense;
  return error == 0;
}

bool AmplProblem::eval_jac_g(Index, const double *x, bool isNew, Index, Index, Index *rows, Index *columns,
                             double *entries) {
  Stopwatch stopwatch(seconds.jacobian);
  if (entries) {
    if (!moveTo(x, isNew)) return false;
    fint error = 0;
    if (n_con > 0) jacval(const_cast<double *>(x), entries, &error);
    return error == 0 && (!extension.jacobian || extension.jacobian(x, entries + nzc));
  }
  for (int row = 0; row < n_con; row++) {
    for (cgrad *term = Cgrad[row]; term; term = term->next) {
      rows[term->goff] = row;
      columns[term->goff] = term->varno;
    }
  }
  for (int entry = 0; entry < extension.jacobianCount; entry++) {
    rows[nzc + entry] = n_con + extension.jacobianRows[entry];
    columns[nzc + entry] = extension.jacobianColumns[entry];
  }
  return true;
}

bool AmplProblem::eval_h(Index, const double *x, bool isNew, double objectiveWeight, Index,
                         const double *multipliers, bool, Index, Index *rows, Index *columns, double *entries) {
  Stopwatch stopwatch(seconds.hessian);
  if (entries) {
    // The library's Hessian works from the values that it computed last.
    double value;
    if (!moveTo(x, isNew)) return false;
    if (!objectiveIsCurrent && !evaluateObjective(x, value)) return false;
    if (!rowsAreCurrent && !evaluateRows(x, scratchRows.data())) return false;
    double weight = sense * objectiveWeight;
    sphes(entries, -1, n_obj > 0 ? &weight : nullptr, const_cast<double *>(multipliers));
    return !extension.hessian || extension.hessian(x, multipliers + n_con, entries + fileHessianCount);
  }
  for (int column = 0; column < n_var; column++) {
    for (auto entry = sputinfo->hcolstarts[column]; entry < sputinfo->hcolstarts[column + 1]; entry++) {
      rows[entry] = column;
      columns[entry] = sputinfo->hrownos[entry];
    }
  }
  std::copy_n(extension.hessianRows, extension.hessianCount, rows + fileHessianCount);
  std::copy_n(extension.hessianColumns, extension.hessianCount, columns + fileHessianCount);
  return true;
}

void AmplProblem::finalize_solution(Ipopt::SolverReturn, Index n, const double *x, const double *, const double *,
                                    Index m, const double *rows, const double *, double value,
                                    const Ipopt::IpoptData *data, Ipopt::IpoptCalculatedQuantities *) {
  objective = sense * value;
  iterations = data ? data->iter_count() : 0;
  if (x) solution.assign(x, x + n);
  if (rows) rowValues.assign(rows, rows + m);
}
