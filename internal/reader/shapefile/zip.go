package shapefile

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
)

// A .dbf file pads its fields with spaces, so it may shrink several times more
// than other data. Its size counts this many times less in the test for a bomb.
const dbfPadding = 4

// ReadZip reads the one Shapefile in a zip archive, in any folder of it. Of several,
// it takes the only one with lines if wantLines is set, and else the only one
// without lines.
func ReadZip(ctx context.Context, archive []byte, name string, wantLines bool, encoding string) (*Shapefile, error) {
	z, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil && err != zip.ErrInsecurePath { // nothing is written, so any path will do
		return nil, fmt.Errorf("%s: the zip archive is cut off or damaged (%v); copy or download it again", name, err)
	}
	shp, others, err := choose(z, wantLines)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var opened []io.Reader
	open := func(extension string) (io.Reader, error) {
		wanted := strings.TrimSuffix(shp.Name, path.Ext(shp.Name)) + extension
		i := slices.IndexFunc(z.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, wanted) })
		if i < 0 {
			return nil, nil
		}
		member, err := openMember(ctx, z.File[i], len(archive))
		if err != nil {
			return nil, fmt.Errorf("%s: %s %w", name, text.Quote(z.File[i].Name), err)
		}
		opened = append(opened, member)
		return member, nil
	}
	shapes, err := open(".shp")
	if err != nil {
		return nil, err
	}
	s, err := Read(shapes, name, open, encoding)
	if err != nil {
		return nil, err
	}
	for _, member := range opened { // a member's checksum is checked at its end
		if _, err := io.Copy(io.Discard, member); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	if others > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("%s: read %s, and left out %s", name, text.Quote(shp.Name), text.Count(others, "other Shapefile")))
	}
	return s, nil
}

// choose returns the .shp file to read, and the number of others.
func choose(z *zip.Reader, wantLines bool) (shp *zip.File, others int, err error) {
	const mostToOpen = 256
	var all []*zip.File
	var names []string
	for _, f := range z.File {
		if source.IsWorkbook([]byte(f.Name)) || f.Name == "content.xml" {
			return nil, 0, source.ErrWorkbook
		}
		// macOS adds a file ._NAME with the attributes of each file.
		if strings.EqualFold(path.Ext(f.Name), ".shp") && !strings.HasPrefix(path.Base(f.Name), "._") {
			all, names = append(all, f), append(names, text.Quote(path.Base(f.Name)))
		}
	}
	fitting := all
	if len(all) > 1 && len(all) <= mostToOpen {
		fitting = slices.DeleteFunc(slices.Clone(all), func(f *zip.File) bool { return hasLines(f) != wantLines })
	}
	switch {
	case len(all) == 0:
		return nil, 0, errors.New("is a zip archive with no Shapefile in it; unpack it first")
	case len(fitting) != 1:
		return nil, 0, fmt.Errorf("holds %s, among them %s; unpack it and name one", text.Count(len(all), "Shapefile"), strings.Join(names[:min(len(names), 20)], ", "))
	}
	return fitting[0], len(all) - 1, nil
}

func hasLines(f *zip.File) bool {
	r, err := f.Open()
	if err != nil {
		return false
	}
	defer r.Close()
	var header [headerSize]byte
	_, err = io.ReadFull(r, header[:])
	return err == nil && binary.LittleEndian.Uint32(header[32:])%10 == polyLine
}

// openMember relies on package zip to stop a member at its declared size.
func openMember(ctx context.Context, f *zip.File, archiveSize int) (io.Reader, error) {
	size := int64(min(f.UncompressedSize64, 1<<62))
	if strings.EqualFold(path.Ext(f.Name), ".dbf") {
		size /= dbfPadding
	}
	switch {
	case source.IsBomb(int64(archiveSize), size):
		return nil, errors.New("expands like a decompression bomb; if it is genuine, unpack it first")
	case f.Flags&1 != 0:
		return nil, errors.New("needs a password; unpack it first")
	}
	r, err := f.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot be read (%v); unpack it first", err)
	}
	return member{ctx, r}, nil
}

// member is a file in an archive. It stops when its context ends.
type member struct {
	ctx context.Context
	r   io.Reader
}

func (m member) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.r.Read(p)
	if err != nil && err != io.EOF {
		err = fmt.Errorf("the zip archive is damaged (%v); copy or download it again", err)
	}
	return n, err
}
