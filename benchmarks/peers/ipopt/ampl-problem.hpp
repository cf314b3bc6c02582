#pragma once

#include <IpTNLP.hpp>
#include <chrono>
#include <vector>

struct ASL;

// Variables and rows appended to those of the .nl file. Variables are free. Columns count from the
// file's first variable and rows from the first appended row. `hessian` may be null under L-BFGS.
struct Extension {
  int variableCount, rowCount, jacobianCount, hessianCount;
  const double *start, *rowLower, *rowUpper;
  const int *jacobianRows, *jacobianColumns, *hessianRows, *hessianColumns;
  // Each returns 1, or 0 when it cannot be evaluated at x.
  int (*values)(const double *x, double *rows);
  int (*jacobian)(const double *x, double *entries);
  int (*hessian)(const double *x, const double *multipliers, double *entries);
};

// Adds its own lifetime to a total of seconds.
class Stopwatch {
public:
  explicit Stopwatch(double &total) : total(total) {}
  ~Stopwatch() { total += std::chrono::duration<double>(Clock::now() - start).count(); }

private:
  using Clock = std::chrono::steady_clock;
  double &total;
  Clock::time_point start = Clock::now();
};

struct Seconds {
  double read = 0, build = 0, solve = 0, function = 0, jacobian = 0, hessian = 0;
};

// An .nl file as Ipopt's problem, with derivatives from the AMPL Solver Library.
class AmplProblem : public Ipopt::TNLP {
  using Index = Ipopt::Index;

public:
  AmplProblem(const char *path, const Extension &extension, bool exactHessian);
  ~AmplProblem() override;

  bool get_nlp_info(Index &n, Index &m, Index &jacobianCount, Index &hessianCount, IndexStyleEnum &style) override;
  bool get_bounds_info(Index, double *lower, double *upper, Index, double *rowLower, double *rowUpper) override;
  bool get_starting_point(Index, bool, double *x, bool, double *, double *, Index, bool, double *) override;
  Index get_number_of_nonlinear_variables() override;
  bool get_list_of_nonlinear_variables(Index, Index *variables) override;
  bool eval_f(Index, const double *x, bool isNew, double &value) override;
  bool eval_grad_f(Index n, const double *x, bool isNew, double *gradient) override;
  bool eval_g(Index, const double *x, bool isNew, Index, double *rows) override;
  bool eval_jac_g(Index, const double *x, bool isNew, Index, Index, Index *rows, Index *columns,
                  double *entries) override;
  bool eval_h(Index, const double *x, bool isNew, double objectiveWeight, Index, const double *multipliers, bool,
              Index, Index *rows, Index *columns, double *entries) override;
  void finalize_solution(Ipopt::SolverReturn, Index n, const double *x, const double *, const double *, Index m,
                         const double *rows, const double *, double value, const Ipopt::IpoptData *data,
                         Ipopt::IpoptCalculatedQuantities *) override;

  Seconds seconds;
  double objective = 0;
  int iterations = 0;
  std::vector<double> solution, rowValues;

private:
  bool moveTo(const double *x, bool isNew);
  bool evaluateObjective(const double *x, double &value);
  bool evaluateRows(const double *x, double *rows);

  ASL *asl;
  Extension extension;
  double sense = 1;
  int fileHessianCount = 0;
  bool objectiveIsCurrent = false, rowsAreCurrent = false;
  std::vector<double> scratchRows;
  std::vector<Index> nonlinearVariables;
};
