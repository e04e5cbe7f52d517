package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.reflect.TypeToken;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** A proxy that other parts get in place of a part. It has all the part's public interfaces. */
final class StandIn {
    private StandIn() {}

    static Class<?>[] interfacesOf(Object part) {
        return TypeToken.of(part.getClass()).getTypes().interfaces().rawTypes().stream()
                .filter(type -> Modifier.isPublic(type.getModifiers()) && !type.isSealed())
                .toArray(Class<?>[]::new);
    }

    /** Takes each call to the proxy. */
    @FunctionalInterface
    interface Receiver {
        @Nullable
        Object take(Method method, Object[] arguments) throws Throwable;
    }

    static Object of(Object part, Receiver receiver) {
        return Proxy.newProxyInstance(
                part.getClass().getClassLoader(), interfacesOf(part), (proxy, method, arguments) -> {
                    if (method.getDeclaringClass() == Object.class
                            && method.getName().equals("equals")) {
                        return proxy == arguments[0];
                    }
                    return receiver.take(method, arguments == null ? new Object[0] : arguments);
                });
    }

    /** Passes a call on, and throws what the part threw. */
    static @Nullable Object call(Object part, Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(part, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }
}
