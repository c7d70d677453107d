package main

import (
	"fmt"
	"io"
	"slices"
)

func printHeader(out io.Writer) {
	fmt.Fprintf(out, "%-14s %14s %14s %7s  %s\n", "benchmark", "release µs", "today µs", "faster", "range over the rounds")
}

// printRows prints a benchmark, from the samples of the release and of today.
func printRows(out io.Writer, name string, samples [2][]sample) {
	printRow(out, name, wallTimes(samples[0]), wallTimes(samples[1]))
	if samples[0][0].cpu > 0 {
		printRow(out, name+" cpu", cpuTimes(samples[0]), cpuTimes(samples[1]))
	}
}

// printRow takes each ratio within a round, where the machine's load is most alike.
func printRow(out io.Writer, name string, release, today []float64) {
	ratios := make([]float64, len(release))
	for round := range ratios {
		ratios[round] = release[round] / today[round]
	}
	fmt.Fprintf(out, "%-14s %14.2f %14.2f %7.2f  %.2f to %.2f\n",
		name, median(release), median(today), median(ratios), slices.Min(ratios), slices.Max(ratios))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func wallTimes(samples []sample) (times []float64) {
	for _, s := range samples {
		times = append(times, s.wall)
	}
	return times
}

func cpuTimes(samples []sample) (times []float64) {
	for _, s := range samples {
		times = append(times, s.cpu)
	}
	return times
}
