package dev.loupe.bags;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** The files into which a recorder has split a bag, as one. */
record SplitBag(List<Bag> files) implements Bag {
    @Override
    public List<Topic> topics() {
        return Topic.merge(files.stream().flatMap(file -> file.topics().stream()));
    }

    @Override
    public Messages read(String topic) {
        Iterator<Bag> left = files.iterator();
        return new Messages() {
            private Messages current = left.next().read(topic);

            @Override
            public Optional<Message> next() {
                Optional<Message> message = current.next();
                while (message.isEmpty() && left.hasNext()) {
                    current.close();
                    current = left.next().read(topic);
                    message = current.next();
                }
                return message;
            }

            @Override
            public void close() {
                current.close();
            }
        };
    }
}
