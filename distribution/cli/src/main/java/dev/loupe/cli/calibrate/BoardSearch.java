package dev.loupe.cli.calibrate;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.opencv.core.Point;

/** Finds differing views of a board in photos or a video. */
public record BoardSearch(Chessboard board, Consumer<String> warnings) {
    private static final int MIN_VIEWS = 3;
    private static final int MAX_VIEWS = 40;
    private static final int MAX_SEARCHES = 150;
    /** Views whose corners lie within this share of the image's width count as one. */
    private static final double MIN_CORNER_SHIFT = 0.01;

    /** Throws InputException if there are too few. */
    public List<List<Point>> views(FrameSource source) {
        int stride = 1 + source.frameCount().orElse(0) / MAX_SEARCHES;
        List<List<Point>> views = new ArrayList<>();
        Chessboard smaller = new Chessboard(board.columns() - 1, board.rows() - 1);
        boolean countedSquares = false;
        int searched = 0;
        for (Optional<Frame> frame = source.nextReadable(warnings);
                frame.isPresent();
                frame = source.nextReadable(warnings)) {
            Optional<List<Point>> found = board.find(frame.get().image());
            found.filter(view -> views.stream()
                            .allMatch(other -> difference(view, other) > MIN_CORNER_SHIFT * source.width()))
                    .ifPresent(views::add);
            if (++searched <= MIN_VIEWS && views.isEmpty() && Math.min(smaller.columns(), smaller.rows()) >= 3) {
                countedSquares |= smaller.find(frame.get().image()).isPresent();
            }
            source.skip(stride - 1);
        }
        source.warnings().forEach(warnings);
        if (views.size() < MIN_VIEWS) {
            throw new InputException(
                    "found " + views.size() + " different views of a " + board + " chessboard in " + searched
                            + " pictures, and calibration needs " + MIN_VIEWS
                            + ", better 15. --board counts the inner corners, not the squares"
                            + (countedSquares ? ": try --board " + smaller : ", and the whole board must show"));
        }
        int kept = Math.min(MAX_VIEWS, views.size());
        return IntStream.range(0, kept)
                .mapToObj(i -> views.get(i * views.size() / kept))
                .toList();
    }

    private static double difference(List<Point> a, List<Point> b) {
        return IntStream.range(0, a.size())
                .mapToDouble(i -> Chessboard.distance(a.get(i), b.get(i)))
                .max()
                .orElseThrow();
    }
}
