package dev.loupe.io.input;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;

/** Turns decoded pictures into {@link Planes}. */
final class PlaneConverter implements AutoCloseable {
    /** The scaler's vector code writes whole blocks, so rows are padded to a multiple of this. */
    private static final int ALIGNMENT = 64;

    private SwsContext scaler = new SwsContext((org.bytedeco.javacpp.Pointer) null);

    Planes convert(AVFrame picture) {
        int format = picture.format();
        boolean grey = format == avutil.AV_PIX_FMT_GRAY8;
        boolean planar = format == avutil.AV_PIX_FMT_YUV420P || format == avutil.AV_PIX_FMT_YUVJ420P;
        if (!(grey || planar) || picture.linesize(0) < picture.width()) {
            return rescale(picture);
        }
        List<Image> planes = IntStream.range(0, grey ? 1 : 3)
                .mapToObj(i -> {
                    Image plane = blank(picture, i, picture.linesize(i));
                    plane.pixels()
                            .put(picture.data(i)
                                    .capacity(plane.pixels().capacity())
                                    .asByteBuffer());
                    return plane;
                })
                .toList();
        return new Planes(
                planes,
                grey || format == avutil.AV_PIX_FMT_YUVJ420P || picture.color_range() == avutil.AVCOL_RANGE_JPEG);
    }

    /** The colour planes have half the width and height. */
    private static Image blank(AVFrame picture, int plane, int stride) {
        int width = plane == 0 ? picture.width() : (picture.width() + 1) / 2;
        int height = plane == 0 ? picture.height() : (picture.height() + 1) / 2;
        return new Image(ByteBuffer.allocateDirect(stride * height), width, height, stride);
    }

    private Planes rescale(AVFrame picture) {
        int width = picture.width();
        int height = picture.height();
        SwsContext ready = swscale.sws_getCachedContext(
                scaler,
                width,
                height,
                picture.format(),
                width,
                height,
                avutil.AV_PIX_FMT_YUVJ420P,
                swscale.SWS_POINT,
                null,
                null,
                (DoublePointer) null);
        if (ready == null) {
            scaler.setNull();
            throw new InputException("FFmpeg cannot convert pixel format " + picture.format());
        }
        scaler = ready;
        int stride = (width / ALIGNMENT + 1) * ALIGNMENT;
        List<Image> planes =
                IntStream.range(0, 3).mapToObj(i -> blank(picture, i, stride)).toList();
        IntFunction<BytePointer> start = i -> new BytePointer(planes.get(i).pixels());
        try (PointerPointer<BytePointer> targets =
                        new PointerPointer<>(start.apply(0), start.apply(1), start.apply(2), null);
                IntPointer strides = new IntPointer(stride, stride, stride, 0)) {
            swscale.sws_scale(scaler, picture.data(), picture.linesize(), 0, height, targets, strides);
        }
        return new Planes(planes, true);
    }

    @Override
    public void close() {
        swscale.sws_freeContext(scaler);
        scaler.setNull();
    }
}
