package text

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

func TestEncodingNamesAgreeWithTheIndexes(t *testing.T) {
	names := strings.Fields("latin1 csISOLatin2 l9 cp936 GB2312 sjis MS_Kanji windows-31j x-mac-roman ks_c_5601-1987 tis-620 csIBM866 Big5-HKSCS")
	for _, e := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		for _, nameOf := range []func(encoding.Encoding) (string, error){ianaindex.IANA.Name, ianaindex.MIME.Name, htmlindex.Name} {
			if name, err := nameOf(e); err == nil {
				names = append(names, name)
			}
		}
	}
	for _, name := range names {
		want, _ := ianaindex.IANA.Encoding(name)
		if want == nil {
			want, _ = htmlindex.Get(name)
		}
		// The forms of ISO 8859-6 and -8 with an E or I differ only in how text is laid out.
		wantName := strings.Replace(strings.TrimRight(fmt.Sprint(want), "EI"), "ISO-8859", "ISO 8859", 1)
		if got, ok := FindEncoding(name); !ok || got.String() != wantName {
			t.Errorf("%s: got %v, want %s", name, got, wantName)
		}
	}
	for _, name := range []string{"klingon", "cp", "-"} {
		if got, ok := FindEncoding(name); ok {
			t.Errorf("%s is taken for %v", name, got)
		}
	}
}

func TestMultibyteFiles(t *testing.T) {
	// In GBK the bytes of 模 are valid UTF-8. In Shift JIS the second byte of ポ is a bar.
	for name, body := range map[string]string{"gbk": "模\n东门", "shift_jis": "ポ|表", "iso-2022-jp": "東京", "euc-kr": "서울", "big5": "臺北"} {
		e, _ := FindEncoding(name)
		want := strings.Repeat("ascii\n", 1000) + body
		encoded, err := e.NewEncoder().String(want)
		if err != nil {
			t.Fatal(err)
		}
		files := []string{encoded, want}
		if name == "iso-2022-jp" {
			files = files[:1]
		}
		for _, file := range files {
			if got, err := io.ReadAll(e.File(iotest.HalfReader(strings.NewReader(file)))); err != nil || string(got) != want {
				t.Errorf("%s: got %q and %v", name, got[6000:], err)
			}
		}
	}
}
