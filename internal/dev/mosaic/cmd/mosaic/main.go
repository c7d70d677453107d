// Mosaic writes mirrored copies of a DIMACS graph as one large graph.
//
//	go run ./internal/dev/mosaic/cmd/mosaic IN.gr IN.co COLS ROWS OUT
//
// writes OUT.gr and OUT.co.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"salt.example/salt.git/builder/dimacs"
	"salt.example/salt.git/internal/dev/mosaic"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "mosaic:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 5 {
		return errors.New("usage: mosaic IN.gr IN.co COLS ROWS OUT")
	}
	cols, colsErr := strconv.Atoi(args[2])
	rows, rowsErr := strconv.Atoi(args[3])
	if colsErr != nil || rowsErr != nil {
		return fmt.Errorf("COLS and ROWS must be whole numbers, not %q and %q", args[2], args[3])
	}
	in, err := dimacs.Read(context.Background(), args[0], dimacs.Options{Coords: args[1]})
	if err != nil {
		return err
	}
	out, err := mosaic.Tile((*opaque.Box[network.Network])(in).Value(), cols, rows)
	if err != nil {
		return err
	}
	return write(args[4], out)
}
