package audit

import (
	"context"
	"errors"
	"slices"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/formula"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/eval"
	"github.com/exactcheck/exactcheck/verify/internal/model"
)

// A subject is a formula prepared for an audit. It is safe for concurrent use.
type subject struct {
	Options
	formula *model.Formula // with its parameters in the order of the ranges
	ranges  []*ast.Range
	limit   exact.Value // the error above which a point fails
	written floatProgram
}

func parse(ctx context.Context, f *formula.Formula, texts []string, opts Options) (*subject, error) {
	if f == nil || (*model.Formula)(f).Tree() == nil {
		return nil, errors.New("there is no formula to audit")
	}
	ranges, mentioned := make([]*ast.Range, len(texts)), []ast.Node{(*model.Formula)(f).Tree()}
	for i, text := range texts {
		var err error
		if ranges[i], err = ast.ParseRange(ctx, &ast.Source{Text: text}, (*model.Formula)(f).Library().Scope()); err != nil {
			return nil, err
		}
		for _, x := range ranges[i].Exprs() {
			mentioned = append(mentioned, x)
		}
	}
	s, err := newSubject(f, ranges, opts)
	if err != nil {
		return nil, err
	}
	used := append(ast.FreeNames(mentioned...), f.Params()...)
	if i := slices.IndexFunc(ranges, func(r *ast.Range) bool { return !slices.Contains(used, r.Name) }); i >= 0 {
		return nil, ast.Errorf(ranges[i], "the formula has no variable named %s", ranges[i].Name)
	}
	return s, nil
}

func newSubject(f *formula.Formula, ranges []*ast.Range, opts Options) (*subject, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	bound, err := f.WithParams(namesOf(ranges)...)
	if err != nil {
		return nil, err
	}
	s := &subject{Options: opts, formula: (*model.Formula)(bound), ranges: ranges, limit: exact.FromInt64(DefaultMaxULPs)}
	if opts.MaxULPs != nil {
		s.limit = exact.FromRat(opts.MaxULPs)
	}
	s.written = s.compile(s.formula.Tree(), variant{})
	return s, nil
}

func namesOf(ranges []*ast.Range) []string {
	names := make([]string, len(ranges))
	for i, r := range ranges {
		names[i] = r.Name
	}
	return names
}

func (s *subject) evalOptions() eval.Options { return s.formula.Library().Options() }

// truth returns the true value at float inputs.
func (s *subject) truth(args []float64) exact.Real { return s.formula.Program().At(exactly(args)...) }

func exactly(args []float64) []exact.Value {
	values := make([]exact.Value, len(args))
	for i, arg := range args {
		values[i] = new(eval.Floats).Value(arg)
	}
	return values
}
