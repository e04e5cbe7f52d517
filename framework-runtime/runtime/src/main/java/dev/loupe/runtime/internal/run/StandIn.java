package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.reflect.TypeToken;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.function.Function;

/** A proxy that other parts get in place of a part. It has all the part's public interfaces. */
final class StandIn {
    private StandIn() {}

    static Class<?>[] interfacesOf(Object part) {
        return TypeToken.of(part.getClass()).getTypes().interfaces().rawTypes().stream()
                .filter(type -> Modifier.isPublic(type.getModifiers()) && !type.isSealed())
                .toArray(Class<?>[]::new);
    }

    /** {@code receiver} is told of each call, and names the object that is to take it. */
    static Object of(Object part, Function<Method, Object> receiver) {
        return Proxy.newProxyInstance(
                part.getClass().getClassLoader(), interfacesOf(part), (proxy, method, arguments) -> {
                    if (method.getDeclaringClass() == Object.class
                            && method.getName().equals("equals")) {
                        return proxy == arguments[0];
                    }
                    try {
                        return method.invoke(receiver.apply(method), arguments);
                    } catch (InvocationTargetException e) {
                        throw requireNonNull(e.getCause());
                    }
                });
    }
}
