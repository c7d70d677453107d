package store

import (
	"bytes"
	"context"
	"io"
	"os"

	"github.com/cespare/xxhash/v2"
	bolt "go.etcd.io/bbolt"

	"salt.example/salt.git/format"
)

// bbolt's page layout.
const (
	headerSize  = 16 // of a page, of each of its elements, and of a bucket
	branchPage  = 0x01
	leafPage    = 0x02
	freePage    = 0x10
	bucketFlag  = 0x01
	longList    = 0xFFFF // in place of a count, says that the count comes first
	maxDepth    = 32
	metaPages   = 2
	pointerSize = 8
)

// checkPages makes sure that bbolt can be trusted with a file, and lists its
// records. bbolt follows page numbers, counts and offsets without a check, so a cycle
// overflows its stack and a wrong count uses up all memory. Go cannot recover from
// either, and bbolt's own Tx.Check has both faults. The caller holds bbolt's lock.
func checkPages(ctx context.Context, file *os.File) (snapshot, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	m, err := readMeta(file)
	if err != nil {
		return nil, err
	}
	if m.pages > uint64(info.Size()/pageSize) {
		return nil, format.Corrupt("it is cut off after %d bytes", info.Size())
	}
	c := &checker{ctx: ctx, file: file, used: make([]bool, m.pages)}
	root, err := c.page(m.root)
	if err != nil {
		return nil, err
	}
	if err := c.bucket(root); err != nil {
		return nil, err
	}
	return c.records, c.freelist(m.freelist)
}

type checker struct {
	ctx  context.Context
	file io.ReaderAt
	used []bool

	records snapshot
	last    []byte // the latest key of a leaf
	sum     uint64 // of the hashes of the keys so far
}

// node is a page with those that it flows over into, or a bucket's inline page.
type node struct {
	*io.SectionReader
	id           uint64
	start        []byte // saves most reads
	flags, count uint16
}

func damaged(page uint64) error { return format.Corrupt("page %d makes no sense", page) }

func newNode(id uint64, r *io.SectionReader, start []byte) (*node, error) {
	n := &node{SectionReader: r, id: id, start: start}
	header, err := n.bytes(0, headerSize)
	if err != nil {
		return nil, err
	}
	n.flags, n.count = native.Uint16(header[8:]), native.Uint16(header[10:])
	return n, nil
}

func (n *node) bytes(at, size int64) ([]byte, error) {
	if at+size > n.Size() {
		return nil, damaged(n.id)
	}
	if at+size <= int64(len(n.start)) {
		return n.start[at : at+size], nil
	}
	b := make([]byte, size)
	_, err := n.ReadAt(b, at)
	return b, err
}

// claim marks a page as used, which it may be only once.
func (c *checker) claim(id uint64) bool {
	if id < metaPages || id >= uint64(len(c.used)) || c.used[id] {
		return false
	}
	c.used[id] = true
	return true
}

func (c *checker) page(id uint64) (*node, error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	if !c.claim(id) {
		return nil, format.Corrupt("page %d is out of range or used twice", id)
	}
	start := make([]byte, pageSize)
	if _, err := c.file.ReadAt(start, int64(id)*pageSize); err != nil {
		return nil, err
	}
	if native.Uint64(start) != id {
		return nil, damaged(id)
	}
	overflow := uint64(native.Uint32(start[12:]))
	for i := range overflow {
		if !c.claim(id + 1 + i) {
			return nil, damaged(id)
		}
	}
	return newNode(id, io.NewSectionReader(c.file, int64(id)*pageSize, int64(1+overflow)*pageSize), start)
}

// element is a key of a node with, in a branch, a child, or, in a leaf, flags and
// the place of a value.
type element struct {
	key      []byte
	child    uint64
	flags    uint32
	at, size int64
}

func (n *node) element(i int) (e element, err error) {
	at := int64(1+i) * headerSize
	b, err := n.bytes(at, headerSize)
	if err != nil {
		return e, err
	}
	if n.flags == leafPage {
		e.flags, e.size, b = native.Uint32(b), int64(native.Uint32(b[12:])), b[4:]
	} else {
		e.child = native.Uint64(b[8:])
	}
	at += int64(native.Uint32(b))
	keySize := int64(native.Uint32(b[4:]))
	if e.at = at + keySize; keySize == 0 || keySize > bolt.MaxKeySize || e.at+e.size > n.Size() {
		return e, damaged(n.id)
	}
	e.key, err = n.bytes(at, keySize)
	return e, err
}

// bucket checks the root page, which holds our one bucket, and all below it.
func (c *checker) bucket(root *node) error {
	if root.flags != leafPage || root.count == 0 {
		return errNotStore
	}
	var e element
	for i := range int(root.count) { // a later format may have more
		var err error
		if e, err = root.element(i); err != nil {
			return err
		}
		if err := checkBucketName(e.key); err != nil && (err != errNotStore || i == int(root.count)-1) {
			return err
		}
	}
	if root.count != 1 || e.flags != bucketFlag || e.size < headerSize {
		return errNotStore
	}
	header, err := root.bytes(e.at, headerSize)
	if err != nil {
		return err
	}
	var top *node
	if id := native.Uint64(header); id != 0 {
		top, err = c.page(id)
	} else if top, err = newNode(root.id, io.NewSectionReader(root, e.at+headerSize, e.size-headerSize), nil); err == nil && top.flags != leafPage {
		err = damaged(root.id)
	}
	if err == nil {
		err = c.tree(top, nil, 0)
	}
	if err == nil && c.sum != native.Uint64(header[8:]) {
		return format.Corrupt("its keys fail their checksum")
	}
	return err
}

// tree checks a node whose parent, if it has one, knows it by the key first.
func (c *checker) tree(n *node, first []byte, depth int) error {
	if n.flags != leafPage && n.flags != branchPage || depth > maxDepth || n.count == 0 && (depth > 0 || n.flags == branchPage) {
		return damaged(n.id)
	}
	for i := range int(n.count) {
		e, err := n.element(i)
		if err != nil {
			return err
		}
		if i == 0 && depth > 0 && !bytes.Equal(e.key, first) || e.flags != 0 || bytes.Compare(e.key, c.last) <= 0 {
			return damaged(n.id)
		}
		if n.flags == leafPage {
			c.last, c.sum = e.key, c.sum+xxhash.Sum64(e.key)
			c.records = append(c.records, record{string(e.key), n.SectionReader, e.at, e.size})
			continue
		}
		child, err := c.page(e.child)
		if err == nil {
			err = c.tree(child, e.key, depth+1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// freelist makes sure that a write will not land on a page that is in use.
func (c *checker) freelist(id uint64) error {
	n, err := c.page(id)
	if err != nil {
		return err
	}
	at, count := int64(headerSize), uint64(n.count)
	if count == longList {
		at, count = at+pointerSize, native.Uint64(n.start[at:])
	}
	if n.flags != freePage || count > uint64(len(c.used)) {
		return damaged(id)
	}
	list, err := n.bytes(at, int64(count)*pointerSize)
	for ; err == nil && len(list) > 0; list = list[pointerSize:] {
		if !c.claim(native.Uint64(list)) {
			return damaged(id)
		}
	}
	return err
}
