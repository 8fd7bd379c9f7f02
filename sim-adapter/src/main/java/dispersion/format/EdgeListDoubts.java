package dispersion.format;

import dispersion.BadInputException;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for signs that a table without a known header is no list of edges. Where its first two
 * columns do make a sound track, a weak sign only draws a warning.
 */
final class EdgeListDoubts {
  private static final String OR_EDGES = "If its first two columns are edges, use --format edges.";
  private static final String PLACES =
      "It looks like a list of places with their coordinates, which has no edges.";
  private static final Pattern COORDINATE =
      Pattern.compile(
          "(pos(ition)?|coord|start|from|end|to)?[xy](pos|coord|m|cm|mm|start|end)?\\d?|lat(itude)?\\d?|(lon|lng|long|longitude)\\d?");

  /** No list of edges has so many columns of numbers and no header. */
  private static final int MANY_COLUMNS = 7;

  private record Doubt(String words, boolean isStrong) {}

  private final List<Row> rows;
  private final List<String> header;
  private final Hints hints;
  private final int from;
  private final int to;
  private final int widest;
  private final boolean hasBlanks;

  EdgeListDoubts(EdgeListReader list, Hints hints) {
    this.hints = hints;
    rows = list.edges();
    hasBlanks = list.delimiter() == Table.BLANKS;
    header = list.tableHeader().header();
    from = list.tableHeader().columns().from();
    to = list.tableHeader().columns().to();
    widest = rows.stream().mapToInt(Row::filledCells).max().orElse(0);
  }

  /** Throws for the first doubt that there is, or returns the warning that it draws. */
  Optional<String> weigh() {
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    Optional<Doubt> first =
        Stream.<Supplier<Optional<Doubt>>>of(
                this::coordinateHeader,
                this::middleColumn,
                this::matrix,
                this::leadingColumn,
                this::unevenNumbers,
                this::segments,
                this::adjacency,
                this::places,
                this::attributes)
            .map(Supplier::get)
            .flatMap(Optional::stream)
            .findFirst();
    if (first.isPresent() && (first.get().isStrong() || !makesASoundTrack())) {
      throw new BadInputException(first.get().words() + " " + OR_EDGES);
    }
    return first
        .map(Doubt::words)
        .or(this::oddNumbers)
        .map(words -> "It is read as a list of edges. " + words);
  }

  /** A list of edges may have loops, or fall apart. Pairs of coordinates nearly always do. */
  private Optional<String> oddNumbers() {
    if (rows.size() < 3 || !areNumbers(from, to)) {
      return Optional.empty();
    }
    if (header.isEmpty()
        && hints.header() == null
        && Numbers.areCounted(rows.get(0).cells())
        && rows.get(0).cell(0).equals("0")
        && rows.get(1).cell(0).equals("0")
        && rows.get(1).cell(1).equals("1")) {
      return Optional.of(
          "Its first row comes twice, and could be pandas' numbers of the columns. If so, use"
              + " --header.");
    }
    boolean hasLoops = rows.stream().anyMatch(row -> row.cell(from).equals(row.cell(to)));
    return hasLoops || 2 * shareReached(2) < 1
        ? Optional.of(
            "It %s, so its numbers could be coordinates. --format edges says that they are not."
                .formatted(hasLoops ? "has loops" : "falls apart"))
        : Optional.empty();
  }

  private static Optional<Doubt> doubt(boolean holds, boolean isStrong, String words) {
    return holds ? Optional.of(new Doubt(words, isStrong)) : Optional.empty();
  }

  private Optional<Doubt> coordinateHeader() {
    Predicate<String> isCoordinate = cell -> COORDINATE.matcher(Columns.plain(cell)).matches();
    boolean holds =
        header.stream()
                    .filter(isCoordinate)
                    .map(cell -> Columns.plain(cell).replaceAll("\\d", ""))
                    .distinct()
                    .count()
                > 1
            && (isCoordinate.test(header.get(from)) || isCoordinate.test(header.get(to)));
    return doubt(
        holds,
        true,
        "Its header names coordinates. A track needs edges, each with the names of its two nodes.");
  }

  /** As in "dock lane hall", or "dock => hall". DOT's own arrows are left to the list's reader. */
  private Optional<Doubt> middleColumn() {
    List<Row> joining =
        widest < 3 ? List.of() : rows.stream().filter(row -> row.filledCells() > 1).toList();
    if (joining.isEmpty()
        || from != 0
        || !joining.stream()
            .allMatch(row -> row.filledCells() > 2 && !Numbers.isNumber(row.cell(1)))) {
      return Optional.empty();
    }
    Set<String> firsts = column(0);
    Set<String> middles = column(1);
    Set<String> thirds =
        rows.stream().flatMap(row -> row.filled().stream().skip(2)).collect(Collectors.toSet());
    if (middles.contains("--")
        || middles.contains("->")
        || !Collections.disjoint(firsts, middles)) {
      return Optional.empty();
    }
    if (middles.equals(Set.of("="))) {
      return doubt(true, true, "Its lines look like settings, and not like edges.");
    }
    boolean isSign = middles.stream().allMatch(word -> Columns.plain(word).isEmpty());
    boolean repeatsOnePair =
        rows.size() > 1
            && middles.size() < rows.size()
            && pairs(0, 1).size() < rows.size()
            && (thirds.stream().noneMatch(Numbers::isNumber) || areNumbers(0));
    boolean holds =
        isSign
            || (Collections.disjoint(middles, thirds)
                && (!Collections.disjoint(firsts, thirds) || repeatsOnePair));
    if (holds && !isSign && firsts.size() == 1 && middles.size() == 1) {
      return doubt(
          true,
          true,
          "It looks like SIF, or as if its first column held no nodes. Name the two that do with"
              + " --columns.");
    }
    return doubt(
        holds,
        true,
        "It looks like SIF, which has a kind of edge between two nodes. "
            + (widest == 3 && joining.size() == rows.size()
                ? "If so, use --columns 1,3 and %s."
                    .formatted(header.isEmpty() ? "--no-header" : "--header")
                : "That is not read; write one edge a line."));
  }

  /** What {@link Matrix} has not taken for one. */
  private Optional<Doubt> matrix() {
    if (widest < 3 || rows.size() < 2) {
      return Optional.empty();
    }
    int skipped =
        rows.stream().anyMatch(row -> !Numbers.isNumber(row.cell(0)) && !row.cell(0).isEmpty())
            ? 1
            : 0;
    Supplier<Stream<String>> cells =
        () ->
            rows.stream()
                .flatMap(row -> row.cells().stream().skip(skipped))
                .filter(cell -> !cell.isEmpty());
    if (!cells.get().allMatch(Numbers::isNumber)) {
      return Optional.empty();
    }
    boolean isBinary =
        rows.size() > 2
            && widest - skipped > 2
            && cells.get().allMatch(cell -> cell.matches("[01]([.,]0*+)?(e\\+00)?"));
    if (Matrix.isPossible(rows)
        && rows.stream().map(row -> row.cells().size()).distinct().count() == 1
        && skipped == 0
        && rows.get(0).cells().size() == rows.size()
        && (isBinary || rows.size() > 4 || !makesASoundTrack())) {
      return doubt(
          true,
          isBinary,
          "Its numbers form a square, and could be a grid of cells or an adjacency matrix. For a"
              + " matrix, use --format matrix.");
    }
    boolean isEven = rows.stream().map(row -> row.cells().size()).distinct().count() == 1;
    return doubt(
        isBinary || (isEven && header.isEmpty() && widest >= MANY_COLUMNS),
        isBinary,
        "It looks like a grid or a matrix of numbers, but is no adjacency matrix, which is"
            + " square.");
  }

  /** As in "e dock hall", or a row's number before its two nodes. */
  private Optional<Doubt> leadingColumn() {
    if (widest < 3 || from != 0 || rows.stream().anyMatch(row -> row.filledCells() < 3)) {
      return Optional.empty();
    }
    Set<String> seconds = column(1);
    Set<String> thirds = column(2);
    Set<String> firsts = column(0);
    boolean holds =
        Collections.disjoint(firsts, seconds)
            && Collections.disjoint(firsts, thirds)
            && (!Collections.disjoint(seconds, thirds)
                || (firsts.size() == 1 && seconds.size() < rows.size() && areNumbers(1)))
            && (firsts.size() < rows.size() || seconds.stream().noneMatch(Numbers::isNumber))
            && (thirds.stream().noneMatch(Numbers::isNumber)
                || firsts.stream().noneMatch(Numbers::isNumber));
    boolean oneKind = firsts.size() == 1 || firsts.size() == rows.size();
    return doubt(
        holds,
        true,
        "Its first column seems to hold no nodes."
            + (oneKind
                ? " If the next two do, use --columns 2,3 and %s."
                    .formatted(header.isEmpty() ? "--no-header" : "--header")
                : ""));
  }

  /** Lines from one point to another, as "x1 y1 x2 y2". */
  private Optional<Doubt> segments() {
    if (widest < 4 || rows.size() < 2 || !areNumbers(0, 1, 2, 3)) {
      return Optional.empty();
    }
    Set<List<String>> starts = pairs(0, 1);
    Set<List<String>> ends = pairs(2, 3);
    long met = ends.stream().filter(starts::contains).count();
    boolean linesMeet =
        met > 0 && 2 * met >= Math.min(starts.size(), ends.size()) && 4 * ends.size() > rows.size();
    boolean repeatsOrLoops =
        widest == 4
            && header.isEmpty()
            && 2 * ends.size() > rows.size()
            && (starts.size() < rows.size()
                || starts.stream().anyMatch(pair -> pair.get(0).equals(pair.get(1))));
    return doubt(
        linesMeet || repeatsOrLoops,
        false,
        "Its rows could be the coordinates of lines. A track needs a name for each node.");
  }

  private Optional<Doubt> adjacency() {
    if (widest < 3 || !header.isEmpty() || !AdjacencyReader.hasEachNodeOnce(rows)) {
      return Optional.empty();
    }
    Set<String> names = column(0);
    names.addAll(column(1));
    boolean numbered = names.stream().allMatch(name -> name.isEmpty() || Numbers.isWhole(name));
    List<String> extras = rows.stream().flatMap(row -> row.filled().stream().skip(2)).toList();
    boolean couldBeNames =
        extras.stream()
                .allMatch(
                    extra ->
                        numbered
                            ? Numbers.isWhole(extra)
                            : !Numbers.isNumber(extra) && !extra.matches("(?s)[{#].*"))
            && rows.stream().allMatch(row -> Set.copyOf(row.filled()).size() == row.filledCells());
    if (!couldBeNames
        || (!numbered
            && names.stream().filter(name -> !name.isEmpty()).anyMatch(Numbers::isNumber))) {
      return Optional.empty();
    }
    boolean isRagged = rows.stream().anyMatch(row -> row.filledCells() != widest);
    boolean joinsMore = !makesASoundTrack() && shareReached(Integer.MAX_VALUE) == 1;
    boolean holds;
    boolean isStrong;
    if (numbered) {
      holds =
          isRagged || joinsMore || column(0).containsAll(extras) || completeTheCount(names, extras);
      isStrong = isRagged && widest > 3;
    } else {
      isStrong = extras.stream().anyMatch(names::contains) && hints.delimiter() == null;
      boolean areSentences =
          extras.stream().anyMatch(extra -> extra.contains(" "))
              && names.stream().noneMatch(name -> name.contains(" "));
      holds =
          isStrong
              || joinsMore
              || (!areSentences
                  && makesASoundTrack()
                  && (isRagged || Set.copyOf(extras).size() == extras.size()));
    }
    return doubt(
        holds,
        isStrong,
        "Line %d has more than two names. If each line has a node and all its neighbours, use --format adjacency.%s"
            .formatted(
                rows.stream().filter(row -> row.filledCells() > 2).findFirst().orElseThrow().line(),
                hasBlanks && !numbered ? " A name with a space needs quotes." : ""));
  }

  private Optional<Doubt> unevenNumbers() {
    boolean holds =
        widest > 3
            && rows.stream().mapToInt(Row::filledCells).distinct().count() > 1
            && rows.stream()
                .allMatch(
                    row ->
                        4 * row.filled().stream().filter(Numbers::isNumber).count()
                            >= 3L * row.filledCells());
    return doubt(
        holds && (widest > 4 || rows.stream().anyMatch(row -> row.filledCells() < 2)),
        true,
        "Its rows of numbers differ in length, like those of a damaged matrix, or of an adjacency"
            + " list that does not name each row's node.");
  }

  /** Whether the further numbers are just those that the nodes' numbering lacks. */
  private static boolean completeTheCount(Set<String> names, List<String> extras) {
    List<String> all =
        Stream.concat(names.stream(), extras.stream())
            .filter(name -> !name.isEmpty())
            .distinct()
            .sorted(Comparator.comparing(Integer::parseInt))
            .toList();
    return !names.containsAll(extras) && Numbers.areCounted(all);
  }

  /** Points, with or without a name before each. */
  private Optional<Doubt> places() {
    if (rows.size() < 2 || !areNumbers(to)) {
      return doubt(
          rows.stream().allMatch(row -> row.cell(to).matches("-?[\\d.]++\\D?°.*")), true, PLACES);
    }
    boolean hasFractions =
        rows.stream().anyMatch(row -> row.cell(to).matches(".*[.,]\\d*[1-9].*|-.*"));
    boolean isNamedList =
        widest > 2
            && areNumbers(to + 1)
            && column(from).size() == rows.size()
            && (!areNumbers(from)
                || (!makesASoundTrack()
                    && Numbers.areCounted(rows.stream().map(row -> row.cell(from)).toList())));
    boolean unlikeNames = !areNumbers(from) || !makesASoundTrack();
    return doubt(
        hasFractions || isNamedList,
        unlikeNames,
        PLACES
            + (isNamedList && areNumbers(from) && !hasFractions
                ? " If each row is in fact its own number and then an edge, use --columns 2,3 and --%sheader."
                    .formatted(header.isEmpty() ? "no-" : "")
                : ""));
  }

  /** As in a table of nodes and their colours, of settings, or of any two words. */
  private Optional<Doubt> attributes() {
    Set<String> firsts = column(from);
    boolean holds =
        rows.size() > 2
            && firsts.size() == rows.size()
            && rows.stream()
                .noneMatch(
                    row ->
                        firsts.contains(row.cell(to))
                            || row.cell(to).isEmpty()
                            || row.cell(to).matches("-[->]"))
            && !makesASoundTrack();
    return doubt(
        holds,
        true,
        "No name of its first column comes again, so its rows do not look like edges.");
  }

  private Set<String> column(int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private Set<List<String>> pairs(int one, int other) {
    return rows.stream()
        .map(row -> List.of(row.cell(one), row.cell(other)))
        .collect(Collectors.toSet());
  }

  private boolean areNumbers(int... columns) {
    return rows.stream()
        .allMatch(
            row -> IntStream.of(columns).allMatch(column -> Numbers.isNumber(row.cell(column))));
  }

  /** Whether its rows, taken as edges, are all of one piece and make no loop. */
  private boolean makesASoundTrack() {
    return rows.stream()
            .noneMatch(row -> row.cell(from).equals(row.cell(to)) || row.cell(to).isEmpty())
        && shareReached(2) == 1;
  }

  /** The share of the nodes that the first reaches, if each row joins so many of its cells. */
  private double shareReached(int cells) {
    TrackBuilder builder = Track.builder();
    for (Row row : rows) {
      builder.node(row.cell(from));
      row.cells().stream()
          .skip(from + 1L)
          .limit(cells - 1L)
          .filter(cell -> !cell.isEmpty())
          .forEach(cell -> builder.edge(row.cell(from), cell));
    }
    Track track = builder.build();
    return track.reachableFrom(0).length / (double) track.nodeCount();
  }
}
