/**
 * {@code scout}: depth-first dispersion that tries many ports at once, and ends by a wave over its
 * tree. docs/algorithms.md has the argument for its correctness and its O(k log Δ) rounds.
 */
@NullMarked
package dispersion.algorithm.scout;

import org.jspecify.annotations.NullMarked;
