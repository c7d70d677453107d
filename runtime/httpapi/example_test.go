package httpapi_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"salt.example/salt.git/runtime/httpapi"
)

// A handler can be mounted beside a program's own. With a Path in place of the Index, it
// opens the file and follows its updates.
func Example() {
	ix := indexOf(line(30, "s"))
	defer ix.Close()
	handler, err := httpapi.New(httpapi.Options{MaxStops: 25}, httpapi.Profile{Name: "driving", Index: ix})
	if err != nil {
		log.Fatal(err)
	}
	defer handler.Close()
	mux := http.NewServeMux()
	mux.Handle("/osrm/", http.StripPrefix("/osrm", handler))

	w := httptest.NewRecorder()
	mux.ServeHTTP(w, httptest.NewRequest("GET", "/osrm/table/v1/driving/7,45;7.002,45?skip_waypoints=true", nil))
	fmt.Println(w.Body)
	// Output: {"code":"Ok","durations":[[0,60],[null,0]]}
}
