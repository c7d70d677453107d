package source

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"os"
)

const (
	chunkSize = 128 << 10
	chunks    = 4
)

// prefetcher reads on a goroutine of its own. Decompression then overlaps parsing,
// and a reader can give up on a pipe that stays silent.
type prefetcher struct {
	full  chan chunk
	free  chan []byte
	ended chan struct{}

	format Format // set before the first chunk is sent
}

// chunk is some content, or the error that ends it.
type chunk struct {
	data   []byte
	done   int64 // raw bytes read so far
	err    error
	digest string
}

func startPrefetcher(ctx context.Context, path string, accept []Format) *prefetcher {
	p := &prefetcher{full: make(chan chunk, chunks+1), free: make(chan []byte, chunks), ended: make(chan struct{})}
	go func() {
		defer close(p.ended)
		raw := &rawFile{ctx: ctx, hash: sha256.New()}
		err := p.run(ctx, path, accept, raw)
		p.full <- chunk{done: raw.size, err: err, digest: hex.EncodeToString(raw.hash.Sum(nil))}
	}()
	return p
}

func (p *prefetcher) run(ctx context.Context, path string, accept []Format, raw *rawFile) (err error) {
	raw.file = os.Stdin
	if path != Stdin {
		if raw.file, err = os.Open(path); err != nil {
			return err
		}
		defer raw.file.Close()
		defer context.AfterFunc(ctx, func() { raw.file.Close() })() // wakes a read of a named pipe
	}
	content, format, release, err := decompress(bufio.NewReaderSize(raw, 32<<10), raw, path, accept)
	if err != nil {
		return err
	}
	defer release()
	p.format = format
	for made := 0; err == nil; {
		if len(p.free) == 0 && made < chunks {
			p.free <- make([]byte, chunkSize)
			made++
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case buf := <-p.free:
			var n int
			if n, err = content.Read(buf); n > 0 {
				p.full <- chunk{data: buf[:n], done: raw.size}
			} else {
				p.free <- buf
			}
		}
	}
	return err
}

// rawFile counts and hashes the bytes as they are stored.
type rawFile struct {
	ctx  context.Context
	file *os.File
	hash hash.Hash
	size int64
	err  error // other than io.EOF
}

func (r *rawFile) Read(p []byte) (int, error) {
	if r.err = r.ctx.Err(); r.err != nil {
		return 0, r.err
	}
	n, err := r.file.Read(p)
	r.hash.Write(p[:n])
	r.size += int64(n)
	if err != io.EOF {
		r.err = err
	}
	return n, err
}
