package partition

import (
	"context"
	"slices"
)

// Flows across millions of vertices wait for memory. A large subgraph is therefore
// cut first as a graph of clusters, then exactly in a corridor along that cut.
const (
	largeSize     = 1 << 15
	coarseSize    = 1 << 13 // coarsening stops at this many clusters
	clusterGrowth = 4       // the limit on a cluster's size grows by this factor in each round
	corridorShare = 24      // each side gives at most 1/corridorShare of the subgraph
	corridors     = 3
)

// coarsen returns the graph of p's clusters, with one edge for each edge
// between them, and the cluster of each vertex.
func coarsen(ctx context.Context, p *subgraph) (coarse *subgraph, cluster []uint32, err error) {
	sizes := slices.Repeat([]uint32{1}, p.size())
	coarse = p
	var rounds [][]uint32
	// The limit keeps every cluster small against the subgraph, also around a hub.
	for limit := clusterGrowth; coarse.size() > coarseSize && limit <= p.size()/256; limit *= clusterGrowth {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		cluster, sizes = formClusters(coarse, sizes, uint32(limit))
		coarse, rounds = contract(coarse, cluster, len(sizes)), append(rounds, cluster)
	}
	for _, earlier := range slices.Backward(rounds[:len(rounds)-1]) {
		for v, c := range earlier {
			earlier[v] = cluster[c]
		}
		cluster = earlier
	}
	seen := make([]bool, coarse.size())
	for i, order := range p.axes {
		clear(seen)
		for _, v := range order {
			if c := cluster[v]; !seen[c] {
				seen[c] = true
				coarse.axes[i] = append(coarse.axes[i], c)
			}
		}
	}
	return coarse, cluster, nil
}

// formClusters joins each vertex to the neighbour with which it shares the most edges
// for that one's size, so that clusters seldom span a narrow place.
func formClusters(p *subgraph, sizes []uint32, limit uint32) (cluster, clusterSizes []uint32) {
	cluster = make([]uint32, p.size())
	fill(cluster, unseen)
	for v, size := range sizes {
		if cluster[v] != unseen {
			continue
		}
		partner, partnerEdges, partnerSize := uint32(v), 0, 1
		for rest := p.neighbours(uint32(v)); len(rest) > 0; {
			u, edges := rest[0], 1
			for edges < len(rest) && rest[edges] == u {
				edges++
			}
			rest = rest[edges:]
			other := sizes[u]
			if cluster[u] != unseen {
				other = clusterSizes[cluster[u]]
			}
			if size+other <= limit && edges*edges*partnerSize > partnerEdges*partnerEdges*int(size+other) {
				partner, partnerEdges, partnerSize = u, edges, int(size+other)
			}
		}
		if cluster[partner] == unseen {
			cluster[partner] = uint32(len(clusterSizes))
			clusterSizes = append(clusterSizes, sizes[partner])
		}
		if partner != uint32(v) {
			cluster[v] = cluster[partner]
			clusterSizes[cluster[v]] += size
		}
	}
	return cluster, clusterSizes
}

// contract returns a subgraph with arcs alone, whose vertices are p's clusters.
func contract(p *subgraph, cluster []uint32, clusters int) *subgraph {
	coarse := &subgraph{arcs: make([]span, clusters)}
	for v, c := range cluster {
		leaving := uint32(0)
		for _, u := range p.neighbours(uint32(v)) {
			leaving += uint32(bit(cluster[u] != c))
		}
		coarse.arcs[c].to += leaving
	}
	coarse.head = make([]uint32, reserve(coarse.arcs))
	for v, c := range cluster {
		for _, u := range p.neighbours(uint32(v)) {
			if cluster[u] != c {
				coarse.head[coarse.arcs[c].to] = cluster[u]
				coarse.arcs[c].to++
			}
		}
	}
	for c := range coarse.arcs {
		slices.Sort(coarse.neighbours(uint32(c)))
	}
	return coarse
}

// corridorEnds returns the vertices on either side of a corridor along a cut of
// their clusters. Neither list is empty.
func (w *worker) corridorEnds(coarse *subgraph, cluster []uint32, c *cut) (first, second []uint32) {
	width := coarse.size() / corridorShare
	room := [2]int{min(width, c.count/2), min(width, (coarse.size()-c.count)/2)}
	inside := make([]bool, coarse.size())
	var queue []uint32
	admit := func(v uint32) {
		if !inside[v] && room[c.side[v]] > 0 {
			room[c.side[v]]--
			inside[v], queue = true, append(queue, v)
		}
	}
	for v, s := range c.side {
		if slices.ContainsFunc(coarse.neighbours(uint32(v)), func(u uint32) bool { return c.side[u] != s }) {
			admit(uint32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, u := range coarse.neighbours(queue[i]) {
			admit(u)
		}
	}

	ends := resize(&w.ends, len(cluster))
	low, high := 0, len(ends)
	for v, k := range cluster {
		switch {
		case inside[k]:
		case c.side[k] == 0:
			ends[low] = uint32(v)
			low++
		default:
			high--
			ends[high] = uint32(v)
		}
	}
	return ends[:low], ends[high:]
}
