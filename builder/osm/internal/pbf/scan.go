// Package pbf reads OpenStreetMap's PBF format.
//
// Field numbers are those of the format's fileformat.proto and osmformat.proto.
package pbf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/internal/parallel"
)

// maxWorkers bounds the blobs in memory. One reader cannot feed more.
const maxWorkers = 8

// Real blobs expand a few times. A file is taken for a bomb once its
// blobs have together gone maxExcess bytes past maxExpansion.
const (
	maxExpansion = 100
	maxExcess    = maxBlob
)

var errBomb = fmt.Errorf("the blobs expand more than %d times, like a decompression bomb; "+
	`if the file is genuine, rewrite it with "osmium cat -f pbf,pbf_compression=none"`, maxExpansion)

const headerKind, dataKind = "OSMHeader", "OSMData"

// HeadSize is how much of a file Detect needs.
const HeadSize = 256

// Detect reports whether a file that starts with head is PBF: the length of a
// blob header, then within it the type of a blob.
func Detect(head []byte) bool {
	return bytes.HasPrefix(head, []byte{0, 0}) &&
		(bytes.Contains(head, []byte(headerKind)) || bytes.Contains(head, []byte(dataKind)))
}

// job is a data blob on its way to a batch, with the buffers that decode it.
type job struct {
	blob
	batch    element.Batch
	inflater inflater
	decoder  decoder
}

// Scan decodes the blobs of r in parallel, each into a new batch. Of several
// errors it returns the one nearest the start of the file.
func Scan(ctx context.Context, r io.Reader, newBatch func() element.Batch) error {
	var excess atomic.Int64
	var last revision
	return parallel.Ordered(min(parallel.Threads(0), maxWorkers), parallel.Stages[job]{
		Ahead: 2,
		Feed: func(j *job, submit func() (*job, error)) error {
			return eachDataBlob(ctx, r, func(b blob) (err error) {
				j.blob, j.batch = b, newBatch()
				j, err = submit()
				return err
			})
		},
		Work: func(j *job) error { return j.decode(&excess) },
		Emit: func(j *job) error {
			if err := j.decoder.first.checkAfter(last); err != nil {
				return j.locate(err)
			}
			last = j.decoder.last
			return j.batch.Done()
		},
	})
}

// eachDataBlob checks the headers of a file, and visits its other blobs.
func eachDataBlob(ctx context.Context, r io.Reader, visit func(blob) error) error {
	blobs := blobReader{r: r}
	var z inflater
	for ctx.Err() == nil {
		b, err := blobs.next()
		switch {
		case err == io.EOF && b.offset > 0:
			return nil
		case err == io.EOF:
			err = errCutOff
		case err != nil:
		case b.kind == headerKind: // files joined end to end have several
			err = checkHeader(&z, b)
		case b.offset == 0:
			err = errors.New("the file does not start with a header blob")
		case b.kind == dataKind: // the format has readers skip any other kind
			if err := visit(b); err != nil {
				return err
			}
		}
		if err != nil {
			return b.locate(err)
		}
	}
	return ctx.Err()
}

// decode fills the batch. It adds to excess what the blob expands past maxExpansion.
func (j *job) decode(excess *atomic.Int64) error {
	data, err := j.inflater.inflate(j.data)
	if err == nil && excess.Add(max(0, int64(len(data))-maxExpansion*int64(len(j.data)))) > maxExcess {
		err = errBomb
	}
	if err == nil {
		err = j.decoder.block(data, j.batch)
	}
	if err != nil {
		return j.locate(err)
	}
	return nil
}

func (b blob) locate(err error) error { return fmt.Errorf("blob at byte %d: %w", b.offset, err) }

// checkHeader refuses a file that needs more than this reader knows.
func checkHeader(z *inflater, b blob) error {
	message, err := z.inflate(b.data)
	if err != nil {
		return err
	}
	var p parser
	for f := (field{}); p.next(&message, &f); {
		if f.number != 4 { // required_features
			continue
		}
		switch string(f.data) {
		case "OsmSchema-V0.6", "DenseNodes", "LocationsOnWays":
		case "HistoricalInformation":
			return element.ErrHistory
		default:
			return fmt.Errorf(`the file requires the unknown feature %.60q; rewrite it with "osmium cat"`, f.data)
		}
	}
	return p.err
}
