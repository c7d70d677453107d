// Package format reads and writes the container of a .salt file: a header,
// aligned sections, a checksum for each block, and a directory. It does not
// know what the sections mean; spec/FORMAT.md does. Programs that want routes
// import package runtime instead.
//
// A File and its Arrays are safe for concurrent use, except Close: the caller
// must know that nothing reads them any more, since they are views of a
// mapping that Close removes.
//
// An Array checks each block before it first hands out any of it. Its methods
// sit in inner loops, so they report damage by a panic. Read inside
// [File.Guard], which turns that panic, and the fault from a file that was cut
// short while mapped, into an error. Guard also notices a file that was
// overwritten in place, but only once its end has changed.
package format
