package dev.loupe.io;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The proxy that a user's settings name for a URL. FFmpeg by itself knows only {@code http_proxy}. */
final class Proxies {
    private Proxies() {}

    /** Empty for a direct connection. The environment goes before Java's own properties. */
    static String of(String scheme, String host, Map<String, String> environment) {
        Function<String, Stream<String>> variable = name -> Stream.of(name, name.toUpperCase(Locale.ROOT))
                .flatMap(key -> Stream.ofNullable(environment.get(key)))
                .filter(value -> !value.isBlank());
        if (variable.apply("no_proxy")
                .flatMap(list -> Stream.of(list.split("[,\\s]+", -1)))
                .anyMatch(entry -> exempts(entry, host))) {
            return "";
        }
        String proxy = Stream.of(scheme + "_proxy", "all_proxy")
                .flatMap(variable)
                .findFirst()
                .orElseGet(() -> ofJava(scheme, host));
        if (proxy.contains("://") && !proxy.startsWith("http://")) {
            throw new InputException("the proxy " + InputFormat.nameOf(proxy)
                    + " is not an http:// one, and no other kind can be used; or name " + host + " in no_proxy");
        }
        return proxy.isEmpty() || proxy.contains("://") ? proxy : "http://" + proxy;
    }

    private static boolean exempts(String entry, String host) {
        String domain = entry.replaceFirst("^\\*?\\.", "").toLowerCase(Locale.ROOT);
        return entry.equals("*") || (!domain.isEmpty() && ("." + host.toLowerCase(Locale.ROOT)).endsWith("." + domain));
    }

    private static String ofJava(String scheme, String host) {
        try {
            return ProxySelector.getDefault().select(new URI(scheme, host, "/", null)).stream()
                    .filter(proxy -> proxy.type() == Proxy.Type.HTTP)
                    .map(proxy -> (InetSocketAddress) proxy.address())
                    .map(address -> address.getHostString() + ":" + address.getPort())
                    .findFirst()
                    .orElse("");
        } catch (URISyntaxException | IllegalArgumentException noHost) {
            return "";
        }
    }
}
