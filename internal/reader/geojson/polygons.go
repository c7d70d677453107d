package geojson

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/source"
)

// ReadPolygons reads the polygons of the file at path, or of standard input for
// "-". Each is its outline and then its holes, with rings that are closed or not
// as in the file. A feature of another kind, or with no geometry, is an error. A
// collection with no features has no polygons.
func ReadPolygons(ctx context.Context, path string) (polygons [][][]geo.Point, err error) {
	f, err := source.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	_, err = Read(f, f.Name(), func(feature *Feature) error {
		g := feature.Geometry
		switch g.Kind {
		case geometry.Empty:
			return errors.New("has no geometry, but an area must be a polygon")
		case geometry.Point, geometry.Line:
			return fmt.Errorf("is a %v, but an area must be a polygon", g.Kind)
		}
		g.Points = slices.Clone(g.Points)
		polygons = slices.AppendSeq(polygons, g.Polygons())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return polygons, nil
}
