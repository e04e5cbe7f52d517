package dev.loupe.io;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Turns decoded pictures into {@link Planes}. */
final class PlaneConverter implements AutoCloseable {
    /** The scaler's vector code writes whole blocks, so rows are padded to a multiple of this. */
    private static final int ALIGNMENT = 64;

    private static final Pattern DEEP_GREY = Pattern.compile("gray1[0246][bl]e");

    private SwsContext scaler = new SwsContext((org.bytedeco.javacpp.Pointer) null);

    /** Of an interlaced picture, only the earlier field is kept. */
    Planes convert(AVFrame picture) {
        Planes planes = copy(picture);
        if ((picture.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0) {
            int later = (picture.flags() & AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? 1 : 0;
            planes.planes().forEach(plane -> fillRows(plane, later));
        } else if (picture.color_trc() == avutil.AVCOL_TRC_SMPTE2084
                && picture.format() == avutil.AV_PIX_FMT_YUV420P10LE) {
            TenBits exact = TenBits.of(picture, spaceOf(picture, isFullRange(picture)));
            return new Planes(planes.planes(), planes.space(), exact);
        }
        return planes;
    }

    /** Makes every other row anew from the four nearest of the other field, by a cubic. */
    private static void fillRows(Image plane, int first) {
        ByteBuffer pixels = plane.pixels();
        byte[][] near = new byte[4][plane.width()];
        byte[] row = new byte[plane.width()];
        int lastKept = plane.height() - 1 - (plane.height() + first) % 2;
        for (int y = first; y < plane.height() && plane.height() > 1; y += 2) {
            for (int i = 0; i < 4; i++) {
                pixels.get(Math.max(1 - first, Math.min(lastKept, y - 3 + 2 * i)) * plane.stride(), near[i]);
            }
            for (int x = 0; x < row.length; x++) {
                int sum = 9 * ((near[1][x] & 0xFF) + (near[2][x] & 0xFF)) - (near[0][x] & 0xFF) - (near[3][x] & 0xFF);
                row[x] = (byte) Math.max(0, Math.min(255, (sum + 8) >> 4));
            }
            pixels.put(y * plane.stride(), row);
        }
    }

    private static ColourSpace spaceOf(AVFrame picture, boolean fullRange) {
        // The scaler makes luma from RGB by BT.601.
        long flags = avutil.av_pix_fmt_desc_get(picture.format()).flags();
        boolean rgb = (flags & (avutil.AV_PIX_FMT_FLAG_RGB | avutil.AV_PIX_FMT_FLAG_PAL)) != 0;
        int matrix = rgb ? avutil.AVCOL_SPC_BT470BG : picture.colorspace();
        return new ColourSpace(matrix, picture.color_primaries(), picture.color_trc(), fullRange);
    }

    private Planes copy(AVFrame picture) {
        int format = picture.format();
        boolean grey = format == avutil.AV_PIX_FMT_GRAY8;
        boolean planar = format == avutil.AV_PIX_FMT_YUV420P || format == avutil.AV_PIX_FMT_YUVJ420P;
        if (!(grey || planar) || picture.linesize(0) < picture.width()) {
            return rescale(picture, 1);
        }
        List<Image> planes = new ArrayList<>();
        for (int i = 0; i < (grey ? 1 : 3); i++) {
            Image plane = blank(picture.width(), picture.height(), i, picture.linesize(i));
            ByteBuffer pixels = plane.pixels();
            pixels.put(picture.data(i).capacity(pixels.capacity()).asByteBuffer());
            planes.add(plane);
        }
        return new Planes(planes, spaceOf(picture, isFullRange(picture)), null);
    }

    private static boolean isFullRange(AVFrame picture) {
        return picture.color_range() == avutil.AVCOL_RANGE_UNSPECIFIED
                ? avutil.av_get_pix_fmt_name(picture.format()).getString().matches("(yuvj|gray|ya|mono).*")
                : picture.color_range() == avutil.AVCOL_RANGE_JPEG;
    }

    /** The colour planes have half the width and height. */
    private static Image blank(int lumaWidth, int lumaHeight, int plane, int stride) {
        int width = plane == 0 ? lumaWidth : (lumaWidth + 1) / 2;
        int height = plane == 0 ? lumaHeight : (lumaHeight + 1) / 2;
        return new Image(ByteBuffer.allocateDirect(stride * height), width, height, stride);
    }

    /** Whether it is one plane of 10 to 16 bits, as from a thermal or a machine-vision camera. */
    static boolean isDeepGrey(AVFrame picture) {
        return DEEP_GREY
                .matcher(avutil.av_get_pix_fmt_name(picture.format()).getString())
                .matches();
    }

    /** A copy of such a picture, in 16 bits. */
    static Mat deepGrey(AVFrame picture, Mats mats) {
        OpenCv.load();
        boolean big = avutil.av_get_pix_fmt_name(picture.format()).getString().endsWith("be");
        ShortBuffer decoded = picture.data(0)
                .capacity((long) picture.linesize(0) * picture.height())
                .asByteBuffer()
                .order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                .asShortBuffer();
        short[] pixels = new short[picture.width() * picture.height()];
        for (int row = 0; row < picture.height(); row++) {
            decoded.get(row * picture.linesize(0) / 2, pixels, row * picture.width(), picture.width());
        }
        Mat grey = mats.own(new Mat(picture.height(), picture.width(), CvType.CV_16U));
        grey.put(0, 0, pixels);
        return grey;
    }

    /** A field must be filled in first, and PQ and deep grey need all their bits. */
    static boolean canReduce(AVFrame picture) {
        return (picture.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) == 0
                && picture.color_trc() != avutil.AVCOL_TRC_SMPTE2084
                && !isDeepGrey(picture);
    }

    /** In full range, and smaller by a factor. */
    Planes rescale(AVFrame picture, int factor) {
        int width = picture.width() / factor;
        int height = picture.height() / factor;
        SwsContext ready = swscale.sws_getCachedContext(
                scaler,
                factor * width,
                factor * height,
                picture.format(),
                width,
                height,
                avutil.AV_PIX_FMT_YUVJ420P,
                factor == 1 ? swscale.SWS_POINT : swscale.SWS_AREA,
                null,
                null,
                (DoublePointer) null);
        if (ready == null) {
            scaler.setNull();
            throw new InputException("FFmpeg cannot convert pixel format " + picture.format());
        }
        scaler = ready;
        // Left alone, it takes a full range for the limited one unless the pixel format says otherwise.
        IntPointer weights = swscale.sws_getCoefficients(swscale.SWS_CS_DEFAULT);
        swscale.sws_setColorspaceDetails(
                scaler, weights, isFullRange(picture) ? 1 : 0, weights, 1, 0, 1 << 16, 1 << 16);
        int stride = (width / ALIGNMENT + 1) * ALIGNMENT;
        List<Image> planes = IntStream.range(0, 3)
                .mapToObj(i -> blank(width, height, i, stride))
                .toList();
        IntFunction<BytePointer> start = i -> new BytePointer(planes.get(i).pixels());
        try (PointerPointer<BytePointer> targets =
                        new PointerPointer<>(start.apply(0), start.apply(1), start.apply(2), null);
                IntPointer strides = new IntPointer(stride, stride, stride, 0)) {
            swscale.sws_scale(scaler, picture.data(), picture.linesize(), 0, factor * height, targets, strides);
        }
        return new Planes(planes, spaceOf(picture, true), null);
    }

    @Override
    public void close() {
        swscale.sws_freeContext(scaler);
        scaler.setNull();
    }
}
