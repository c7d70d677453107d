package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"

	"salt.example/salt.git/internal/network"
)

// write saves n in the DIMACS formats, as name.gr and name.co.
func write(name string, n *network.Network) error {
	header := fmt.Sprintf("p sp %d %d\n", len(n.Points), len(n.Tail))
	err := writeLines(name+".gr", header, 'a', len(n.Tail), func(a int) [3]float64 {
		return [3]float64{float64(n.Tail[a] + 1), float64(n.Head[a] + 1), n.Metrics[0].Weights[a]}
	})
	if err != nil {
		return err
	}
	scale := 1e6 // millionths of a degree
	if n.Planar {
		scale = 1
	}
	header = fmt.Sprintf("p aux sp co %d\n", len(n.Points))
	return writeLines(name+".co", header, 'v', len(n.Points), func(v int) [3]float64 {
		return [3]float64{float64(v + 1), math.Round(n.Points[v].X * scale), math.Round(n.Points[v].Y * scale)}
	})
}

func writeLines(path, header string, kind byte, count int, fields func(int) [3]float64) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(f, 1<<20) // keeps its first error for Flush
	out.WriteString(header)
	for i := range count {
		line := append(out.AvailableBuffer(), kind)
		for _, x := range fields(i) {
			line = appendNumber(append(line, ' '), x)
		}
		out.Write(append(line, '\n'))
	}
	return errors.Join(out.Flush(), f.Close())
}

func appendNumber(text []byte, x float64) []byte {
	if whole := int64(x); float64(whole) == x {
		return strconv.AppendInt(text, whole, 10) // several times faster
	}
	return strconv.AppendFloat(text, x, 'f', -1, 64)
}
