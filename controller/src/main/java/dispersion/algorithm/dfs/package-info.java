/**
 * Algorithm 1 of Das, Bose and Sau, "Memory Optimal Dispersion by Anonymous Mobile Robots", with
 * the five corrections that docs/algorithms.md lists.
 */
@NullMarked
package dispersion.algorithm.dfs;

import org.jspecify.annotations.NullMarked;
