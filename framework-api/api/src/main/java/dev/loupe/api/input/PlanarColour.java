package dev.loupe.api.input;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A frame's colours as a decoder's planes, which are far cheaper to put aside than a {@link Photo}. A source whose
 * frames are dear to decode gives these, and a run that tracks them again then reads them from a temporary file.
 */
public final class PlanarColour implements Supplier<Photo> {
    private final List<Image> planes;
    private final Function<List<Image>, Photo> converter;

    /** {@code converter} must not hold on to the planes. The frame's own image may be one of them. */
    public PlanarColour(List<Image> planes, Function<List<Image>, Photo> converter) {
        this.planes = List.copyOf(planes);
        this.converter = converter;
    }

    public List<Image> planes() {
        return planes;
    }

    /** Makes the photo from these planes, or from copies of them. */
    public Function<List<Image>, Photo> converter() {
        return converter;
    }

    @Override
    public Photo get() {
        return converter.apply(planes);
    }
}
