package dev.loupe.onnx;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.RunContext;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An ONNX model from the user's folder, checked against the ports that a part expects. Safe on any thread. */
record Network(Path file, OrtSession session) implements AutoCloseable {
    /** In a shape: any size. */
    static final long ANY = -1;

    /** An input or output, with its shape. */
    record Port(String name, OnnxJavaType type, long... shape) {
        static Port floats(String name, long... shape) {
            return new Port(name, OnnxJavaType.FLOAT, shape);
        }

        /** An input that is to take any size must not have a fixed one. */
        boolean fits(@Nullable NodeInfo node, boolean input) {
            if (node == null || !(node.getInfo() instanceof TensorInfo tensor) || tensor.type != type) {
                return false;
            }
            long[] sizes = tensor.getShape();
            IntPredicate agrees = i -> sizes[i] < 0 || sizes[i] == shape[i] || (shape[i] == ANY && !input);
            return sizes.length == shape.length
                    && IntStream.range(0, shape.length).allMatch(agrees);
        }

        @Override
        public String toString() {
            return "'" + name + "' of " + type + " " + Arrays.toString(shape).replace("-1", "any");
        }
    }

    /** The values of an input, in row-major order. */
    record Tensor(float[] values, long... shape) {}

    static OrtEnvironment environment() {
        return OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    }

    /** {@code kind} names the model for the user. */
    static Network open(RunContext context, String name, String kind, List<Port> inputs, List<Port> outputs) {
        String help = ". docs/how-to/learned.md says where to get " + kind;
        Path file = context.models()
                .orElseThrow(() -> new InputException(
                        kind + " needs its model: give the folder that holds " + name + " with --models DIR" + help))
                .resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new InputException(file + ": no such file" + help);
        }
        Network network = load(file, help);
        Optional<String> fault = network.mismatch(inputs, outputs);
        if (fault.isPresent()) {
            network.close();
            throw new InputException(file + " is not " + kind + " as Loupe reads it: " + fault.get() + help);
        }
        return network;
    }

    private static Network load(Path file, String help) {
        OrtEnvironment environment = environment();
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            environment.setTelemetry(false);
            // The runtime owns the threads, and one thread adds up in one order, so results repeat.
            options.setIntraOpNumThreads(1);
            options.setInterOpNumThreads(1);
            return new Network(file, environment.createSession(file.toString(), options));
        } catch (OrtException e) {
            String reason = String.valueOf(e.getMessage()).strip();
            throw new InputException(
                    file + ": not an ONNX model that ONNX Runtime can load (" + reason + ")" + help, e);
        }
    }

    private Optional<String> mismatch(List<Port> inputs, List<Port> outputs) {
        try {
            Map<String, NodeInfo> given = session.getInputInfo();
            Map<String, NodeInfo> taken = session.getOutputInfo();
            List<String> faults = new ArrayList<>();
            inputs.stream()
                    .filter(port -> !port.fits(given.get(port.name()), true))
                    .forEach(port -> faults.add("it has no input " + port));
            outputs.stream()
                    .filter(port -> !port.fits(taken.get(port.name()), false))
                    .forEach(port -> faults.add("it has no output " + port));
            if (given.size() > inputs.size()) {
                faults.add("it has more inputs than " + inputs.size());
            }
            String ports = "; its inputs are " + given.keySet() + " and its outputs " + taken.keySet();
            return faults.isEmpty() ? Optional.empty() : Optional.of(faults.get(0) + ports);
        } catch (OrtException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** {@code reader} gets each output by its name, and must copy what it keeps. */
    <T> T run(Map<String, Tensor> inputs, Function<Function<String, OnnxTensor>, T> reader) {
        Map<String, OnnxTensor> tensors = new HashMap<>();
        try {
            for (Map.Entry<String, Tensor> input : inputs.entrySet()) {
                Tensor given = input.getValue();
                FloatBuffer values = FloatBuffer.wrap(given.values());
                tensors.put(input.getKey(), OnnxTensor.createTensor(environment(), values, given.shape()));
            }
            try (OrtSession.Result result = session.run(tensors)) {
                return reader.apply(name -> (OnnxTensor) result.get(name).orElseThrow());
            }
        } catch (OrtException e) {
            throw new IllegalStateException(file + " failed: " + e.getMessage(), e);
        } finally {
            tensors.values().forEach(OnnxTensor::close);
        }
    }

    /** An output's values; it must have {@code count} of them. */
    float[] floats(OnnxTensor output, int count) {
        FloatBuffer buffer = output.getFloatBuffer();
        if (buffer.remaining() != count) {
            throw new IllegalStateException(file + " gave an output of "
                    + Arrays.toString(output.getInfo().getShape()) + ", where " + count + " numbers were due");
        }
        float[] values = new float[count];
        buffer.get(values);
        return values;
    }

    @Override
    public void close() {
        try {
            session.close();
        } catch (OrtException e) {
            throw new IllegalStateException("cannot close " + file, e);
        }
    }
}
