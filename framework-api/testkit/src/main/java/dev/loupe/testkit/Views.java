package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Pictures of one simulated town, for contracts. */
final class Views {
    static final int WIDTH = 400;
    static final int HEIGHT = 224;
    static final CameraModel CAMERA = new FakeCamera(WIDTH, HEIGHT, 260);
    static final Renderer RENDERER = new Renderer(Town.of(3), CAMERA);
    static final Image STREET = RENDERER.render(Route.straight(1, 1).get(0), 0);
    static final Image BLANK = drawn(WIDTH, HEIGHT, (x, y) -> 90);
    /** Whole pixels at every scale of a pyramid that halves. */
    static final int SHIFT = 16;

    static final Image SHIFTED = drawn(WIDTH, HEIGHT, (x, y) -> STREET.at(Math.max(0, x - SHIFT), y));

    private Views() {}

    /** Its rows are padded with white, as a decoder's may be. */
    static Image drawn(int width, int height, java.util.function.IntBinaryOperator grey) {
        int stride = width + 24;
        ByteBuffer pixels = ByteBuffer.allocateDirect(stride * height);
        for (int i = 0; i < pixels.capacity(); i++) {
            pixels.put(i, (byte) (i % stride < width ? grey.applyAsInt(i % stride, i / stride) : 255));
        }
        return new Image(pixels, width, height, stride);
    }

    /** Fails unless several calls at once all give the answer of one alone. */
    static <T> void assertOneAnswer(Supplier<T> call) {
        assertThat(together(call)).containsOnly(call.get());
    }

    /** The answers of several calls at once. */
    static <T> List<T> together(Supplier<T> call) {
        List<CompletableFuture<T>> calls = new ArrayList<>();
        while (calls.size() < 4) {
            calls.add(CompletableFuture.supplyAsync(call, task -> new Thread(task).start()));
        }
        return calls.stream().map(CompletableFuture::join).toList();
    }
}
