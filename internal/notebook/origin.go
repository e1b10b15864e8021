package notebook

import "encoding/json"

const (
	originKey    = "gust"
	originFormat = 1
)

// An Origin says what a notebook's outputs came from. It is stored in the
// notebook's metadata, under "gust".
type Origin struct {
	Format     int               `json:"format"` // raised if a field changes its meaning
	Version    string            `json:"version"`
	Parameters map[string]string `json:"parameters"` // Go literals by name
	Files      []File            `json:"files"`
}

// A File is one that a cell read through the library, as it was then.
type File struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// SetOrigin records where the outputs came from.
func (nb *Notebook) SetOrigin(o Origin) {
	o.Format, o.Files = originFormat, append([]File{}, o.Files...)
	nb.Metadata = clone(nb.Metadata)
	nb.Metadata[originKey] = o
}

// Origin returns what [Notebook.SetOrigin] recorded, if anything.
func (nb *Notebook) Origin() (o Origin, ok bool) {
	data, err := json.Marshal(nb.Metadata[originKey])
	ok = err == nil && json.Unmarshal(data, &o) == nil && o.Format == originFormat
	return o, ok
}
