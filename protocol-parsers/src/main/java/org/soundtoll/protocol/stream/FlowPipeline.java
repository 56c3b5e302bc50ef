package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.embedded.EmbeddedChannel;
import org.soundtoll.protocol.core.Loop;

/**
 * The Netty pipeline of one recognised flow: its parser, then a handler for what that throws. Once
 * closed it can serve another flow, since making one costs more than parsing a short flow does.
 */
public final class FlowPipeline {
  private static final String PARSER = "parser";

  private final StreamEvent event = new StreamEvent();
  private final ChannelPipeline pipeline = new EmbeddedChannel().pipeline();
  private boolean failed;

  public FlowPipeline(Loop loop) {
    pipeline.addLast(
        "failures",
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            failed = true;
            loop.failed(cause);
          }
        });
  }

  public void open(FlowParser parser) {
    failed = false;
    pipeline.addFirst(PARSER, parser);
  }

  /** Whether the parser threw, and is fit only to be closed. */
  public boolean failed() {
    return failed;
  }

  /** Returns the index after the bytes that the parser took. */
  public int data(Side sender, ByteBuf bytes, int from, int to) {
    event.bytes = bytes;
    event.from = from;
    event.to = to;
    fire(StreamEvent.Kind.DATA, sender);
    event.bytes = Unpooled.EMPTY_BUFFER;
    return failed ? to : event.from;
  }

  public void gap(Side sender, long length, boolean delivered) {
    event.gapLength = length;
    event.delivered = delivered;
    fire(StreamEvent.Kind.GAP, sender);
  }

  public void finished(Side sender) {
    fire(StreamEvent.Kind.FINISHED, sender);
  }

  public void close() {
    fire(StreamEvent.Kind.CLOSE, Side.CLIENT);
    pipeline.removeFirst();
  }

  private void fire(StreamEvent.Kind kind, Side sender) {
    event.kind = kind;
    event.sender = sender;
    pipeline.fireChannelRead(event);
  }
}
