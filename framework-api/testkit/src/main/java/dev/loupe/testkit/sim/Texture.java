package dev.loupe.testkit.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A tiling grey pattern of random rectangles, with halved copies so that distant surfaces do not flicker. */
final class Texture {
    private final int widthBits;
    private final int heightBits;
    private final double texelsPerMetre;
    private final List<byte[]> levels = new ArrayList<>();

    /** The sides are powers of two; grey values lie within {@code contrast} of {@code grey}. */
    Texture(long seed, int widthBits, int heightBits, double texelsPerMetre, int grey, int contrast) {
        this.widthBits = widthBits;
        this.heightBits = heightBits;
        this.texelsPerMetre = texelsPerMetre;
        levels.add(paint(new SplittableRandom(seed), grey, contrast));
        for (int level = 1; level <= Math.min(widthBits, heightBits); level++) {
            levels.add(halve(levels.get(level - 1), 1 << (widthBits - level), 1 << (heightBits - level)));
        }
    }

    private byte[] paint(SplittableRandom random, int grey, int contrast) {
        int width = 1 << widthBits;
        int height = 1 << heightBits;
        byte[] texels = new byte[width * height];
        Arrays.fill(texels, (byte) grey);
        // Large shapes first and ever smaller ones on top, so that there are corners at every distance.
        for (int side = 128; side >= 4; side /= 2) {
            for (int n = 0; n < width * height / (side * side) * (side == 128 ? 8 : 1) / 4; n++) {
                int left = random.nextInt(width);
                int top = random.nextInt(height);
                int right = left + random.nextInt(side / 2, side * 3 / 2);
                int bottom = top + random.nextInt(side / 2, side * 3 / 2);
                byte value = (byte) (grey + random.nextInt(-contrast, contrast + 1));
                for (int y = top; y < bottom; y++) {
                    for (int x = left; x < right; x++) {
                        texels[(y & (height - 1)) * width + (x & (width - 1))] = value;
                    }
                }
            }
        }
        return texels;
    }

    private static byte[] halve(byte[] larger, int width, int height) {
        byte[] smaller = new byte[width * height];
        for (int i = 0; i < smaller.length; i++) {
            int at = i / width * 4 * width + i % width * 2;
            int sum = (larger[at] & 0xFF)
                    + (larger[at + 1] & 0xFF)
                    + (larger[at + 2 * width] & 0xFF)
                    + (larger[at + 2 * width + 1] & 0xFF);
            smaller[i] = (byte) ((sum + 2) / 4);
        }
        return smaller;
    }

    /** The grey value at a place in metres, averaged over about {@code footprint} metres. */
    double sample(double u, double v, double footprint) {
        double texels = Math.max(1, Math.min(footprint * texelsPerMetre, 1 << (levels.size() - 2)));
        int level = Math.getExponent(texels);
        double coarser = texels / (1 << level) - 1;
        return (1 - coarser) * interpolate(level, u, v) + coarser * interpolate(level + 1, u, v);
    }

    private double interpolate(int level, double u, double v) {
        byte[] texels = levels.get(level);
        int shift = widthBits - level;
        int columnMask = (1 << shift) - 1;
        int rowMask = (1 << (heightBits - level)) - 1;
        double x = u * texelsPerMetre / (1 << level) - 0.5;
        double y = v * texelsPerMetre / (1 << level) - 0.5;
        int left = (int) Math.floor(x);
        int top = (int) Math.floor(y);
        double across = x - left;
        int upper = (top & rowMask) << shift;
        int lower = ((top + 1) & rowMask) << shift;
        int first = left & columnMask;
        int second = (left + 1) & columnMask;
        double above = (1 - across) * (texels[upper + first] & 0xFF) + across * (texels[upper + second] & 0xFF);
        double below = (1 - across) * (texels[lower + first] & 0xFF) + across * (texels[lower + second] & 0xFF);
        return above + (y - top) * (below - above);
    }
}
