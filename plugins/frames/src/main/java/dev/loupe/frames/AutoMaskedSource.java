package dev.loupe.frames;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Masks what does not move with the world. A recording is read ahead until that can be told; on a live source the mask
 * comes once the camera has moved. It is revised as more is seen.
 */
final class AutoMaskedSource extends FilteredSource {
    private static final double MAX_JUDGED_PIXELS = 80_000;
    private static final int MIN_CELLS_A_SIDE = 8;

    /** The different views after which the first mask is made, and a mask is revised. */
    private static final int FIRST_VIEWS = 12;

    /** The views between two searches while nothing is masked. */
    private static final int IDLE_VIEWS = 60;

    /** The step between the frames that are looked at after the first search. */
    private static final int STRIDE_FRAMES = 5;

    private static final long MAX_BYTES_AHEAD = 192L << 20;

    private final int factor;
    private final EdgeHistory history;
    private final Deque<Supplier<Optional<Frame>>> ahead = new ArrayDeque<>();
    private long mayReadAhead;
    private int seen;
    private BitSet hidden = new BitSet();
    private Optional<Image> mask = Optional.empty();
    private volatile List<String> warnings = List.of();

    /** The frames hold on to their colours at {@code reduction} times their size. */
    AutoMaskedSource(FrameSource frames, int reduction) {
        super(frames);
        factor = (int) Math.ceil(Math.sqrt(frames.width() * (double) frames.height() / MAX_JUDGED_PIXELS));
        history = new EdgeHistory(frames.width() / factor, frames.height() / factor);
        mayReadAhead =
                frames.isLive() ? 0 : MAX_BYTES_AHEAD / (2L * frames.width() * frames.height() * reduction * reduction);
    }

    @Override
    public Optional<Frame> next() {
        while (mayReadAhead-- > 0 && history.views() < FIRST_VIEWS) {
            readAhead();
        }
        Optional<Frame> frame = ahead.isEmpty() ? read() : ahead.remove().get();
        return mask.isEmpty() ? frame : frame.map(own -> Images.masked(own, mask.get()));
    }

    private void readAhead() {
        try {
            Optional<Frame> frame = read();
            mayReadAhead = frame.isPresent() ? mayReadAhead : 0;
            ahead.add(() -> frame);
        } catch (RuntimeException e) {
            mayReadAhead = e instanceof UnreadableFrameException ? mayReadAhead : 0;
            ahead.add(() -> {
                throw e;
            });
        }
    }

    private Optional<Frame> read() {
        Optional<Frame> frame = super.next();
        if (frame.isPresent()
                && Math.min(history.columns(), history.rows()) >= MIN_CELLS_A_SIDE
                && (history.views() < FIRST_VIEWS || seen++ % STRIDE_FRAMES == 0)
                && history.offer(reduced(frame.get().image()))
                && history.views() % (mask.isPresent() || history.views() <= 2 * FIRST_VIEWS ? FIRST_VIEWS : IDLE_VIEWS)
                        == 0) {
            revise(new FixedParts(history).find(hidden), frame.get());
        }
        return frame;
    }

    private byte[] reduced(Image image) {
        try (Mats mats = new Mats()) {
            return OpenCv.bytes(Images.view(Images.reduce(image, factor), mats));
        }
    }

    private void revise(BitSet found, Frame frame) {
        int cell = EdgeHistory.CELL_PIXELS * factor;
        // The user's own mask has the last word on the edge of what it hides.
        Image given = frame.mask().orElse(null);
        int columns = history.columns();
        long fresh = found.stream()
                .filter(i ->
                        given == null || given.at(i % columns * cell + cell / 2, i / columns * cell + cell / 2) != 0)
                .count();
        BitSet wanted = 3 * fresh > found.cardinality() ? found : new BitSet();
        if (wanted.equals(hidden)) {
            return;
        }
        hidden = wanted;
        byte[] open = new byte[width() * height()];
        for (int y = 0; y < height(); y++) {
            // Most of the margin above a part is left open: the road just over a bonnet gives the scale.
            int row = Math.min(history.rows() - 1, y / cell) * history.columns();
            int rowAbove = Math.min(history.rows() - 1, Math.max(0, y - 2 * cell / 3) / cell) * history.columns();
            for (int x = 0; x < width(); x++) {
                int column = Math.min(history.columns() - 1, x / cell);
                open[y * width() + x] = (byte) (wanted.get(row + column) && wanted.get(rowAbove + column) ? 0 : 255);
            }
        }
        mask = wanted.isEmpty() ? Optional.empty() : Optional.of(Image.of(open, width(), height()));
        if (mask.isPresent() && warnings.isEmpty()) {
            warnings = List.of(String.format(
                    Locale.ROOT,
                    "%.0f %% of the image does not move with the world, and is masked; report.html shows where, and --no-auto-mask keeps it",
                    Math.ceil(100.0 * wanted.cardinality() / history.columns() / history.rows())));
        }
    }

    @Override
    public void skip(int count) {
        int left = count;
        for (; left > 0 && !ahead.isEmpty(); left--) {
            ahead.remove();
        }
        super.skip(left);
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(super.warnings().stream(), warnings.stream()).toList();
    }
}
