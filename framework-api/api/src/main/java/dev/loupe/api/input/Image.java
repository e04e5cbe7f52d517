package dev.loupe.api.input;

import java.nio.ByteBuffer;

/** An 8-bit grey image in a direct buffer, which native code can wrap without a copy. Never changed once shared. */
public final class Image {
    private final ByteBuffer pixels;
    private final int width;
    private final int height;
    private final int stride;

    /** Wraps a direct buffer whose rows start {@code stride} bytes apart, the first at index 0. */
    public Image(ByteBuffer pixels, int width, int height, int stride) {
        if (!pixels.isDirect()
                || width < 1
                || height < 1
                || stride < width
                || pixels.capacity() < (long) stride * height) {
            throw new IllegalArgumentException("an image of " + width + "x" + height + " with stride " + stride
                    + " needs a direct buffer of stride x height bytes, not " + pixels);
        }
        this.pixels = pixels.duplicate().clear();
        this.width = width;
        this.height = height;
        this.stride = stride;
    }

    /** Copies row-major grey values, and refuses a buffer with the size of RGB or RGBA. */
    public static Image of(byte[] grey, int width, int height) {
        long pixels = (long) width * height;
        if (pixels > 0 && (grey.length == 3 * pixels || grey.length == 4 * pixels)) {
            throw new IllegalArgumentException(
                    grey.length + " bytes are " + grey.length / pixels + " for each pixel of " + width + "x" + height
                            + ", as in a colour picture; an image takes one grey value a pixel");
        }
        return new Image(ByteBuffer.allocateDirect(grey.length).put(grey), width, height, width);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The bytes from the start of one row to the start of the next. */
    public int stride() {
        return stride;
    }

    /** A view of the pixels with a position of its own. Do not write to it. */
    public ByteBuffer pixels() {
        return pixels.duplicate();
    }

    /** The grey value, 0 to 255, of a pixel. */
    public int at(int x, int y) {
        return Byte.toUnsignedInt(pixels.get(y * stride + x));
    }
}
