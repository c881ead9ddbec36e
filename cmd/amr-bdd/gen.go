package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/amr-bdd/amr-bdd/bench"
	"github.com/amr-bdd/amr-bdd/cmd/amr-bdd/internal/limit"
)

func genCommand() command {
	about := "Gen writes a flawed model of any size to standard output. The families are:\n"
	for _, f := range bench.Families() {
		about += fmt.Sprintf("\n  %-9s %s", f.Name, f.About)
	}
	return command{
		name: "gen", operands: []string{"FAMILY", "N"},
		summary: "write a flawed model of a given size",
		about:   about,
		examples: []example{
			{"gen lock 64 > lock.smv", "3^64 states"},
			{"gen door 3 --format json", "the paper's door opener, state by state"},
		},
		define: func(flags *pflag.FlagSet) action {
			format := "smv"
			flags.Var(oneOf(&format, "smv", "json"), "format", "NuSMV's language, or state by state where that fits")
			seed := flags.Uint64("seed", 1, "the `NUMBER` that decides a random model")
			return func(ctx context.Context, operands []string) (int, error) {
				text, err := limit.Run(ctx, limit.Limits{}, func(context.Context) (string, error) {
					return generate(operands[0], operands[1], *seed, format)
				})
				if err != nil {
					return 0, err
				}
				return say(text)
			}
		},
	}
}

func generate(family, size string, seed uint64, format string) (string, error) {
	var names []string
	for _, f := range bench.Families() {
		names = append(names, f.Name)
	}
	if !slices.Contains(names, family) {
		return "", usagef("unknown family %q; %s", family, alternatives(family, names))
	}
	n, err := strconv.Atoi(size)
	if err != nil {
		return "", usagef("N is %q; give a whole number, as in: amr-bdd gen %s 8", size, family)
	}
	model := bench.Model{Family: family, N: n, Seed: seed}
	write := model.WriteSMV
	if format == "json" {
		write = model.WriteJSON
	}
	var text strings.Builder
	if err := write(&text); err != nil {
		return "", usageError{err}
	}
	return text.String(), nil
}
