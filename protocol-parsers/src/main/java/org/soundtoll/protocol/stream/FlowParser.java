package org.soundtoll.protocol.stream;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/**
 * The handler in a flow's pipeline that parses its protocol. It sees bytes, gaps and ends, with the
 * two directions in causal order: a reply never comes before the request that it acknowledges.
 */
public abstract class FlowParser extends ChannelInboundHandlerAdapter {
  /**
   * Parses some of the lent bytes, and is called again with the rest.
   *
   * @return the index after those that it took
   */
  protected abstract int data(Side sender, ByteBuf bytes, int from, int to);

  /** This many bytes were not seen. See {@link org.soundtoll.protocol.TransferSink#gap}. */
  protected abstract void gap(Side sender, long length, boolean delivered);

  /** The side sent all that it meant to. */
  protected void finished(Side sender) {}

  /** The last call. Ends every body and decides every verdict that is still open. */
  protected abstract void close();

  @Override
  public final void channelRead(ChannelHandlerContext context, Object message) {
    StreamEvent event = (StreamEvent) message;
    switch (event.kind) {
      case DATA -> event.from = data(event.sender, event.bytes, event.from, event.to);
      case GAP -> gap(event.sender, event.gapLength, event.delivered);
      case FINISHED -> finished(event.sender);
      case CLOSE -> close();
    }
  }
}
