package org.soundtoll.daemon.capture;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A classic BPF program. A jump's two numbers are the instructions to skip if true and if false.
 */
final class Bpf {
  static final int INSTRUCTION_BYTES = 8;

  private static final int LOAD_WORD = 0x20;
  private static final int LOAD_WORD_AT_X = 0x40;
  private static final int LOAD_HALF_AT_X = 0x48;
  private static final int LOAD_BYTE_AT_X = 0x50;
  private static final int LOAD_SAVED = 0x60;
  private static final int SET_X = 0x01;
  private static final int LOAD_SAVED_TO_X = 0x61;
  private static final int SAVE = 0x02;
  private static final int ADD = 0x04;
  private static final int ADD_X = 0x0c;
  private static final int MULTIPLY = 0x24;
  private static final int SHIFT_RIGHT = 0x74;
  private static final int JUMP_IF_EQUAL = 0x15;
  private static final int JUMP_IF_ANY_BIT = 0x45;
  private static final int RETURN = 0x06;
  private static final int RETURN_A = 0x16;
  private static final int A_TO_X = 0x07;
  private static final int X_TO_A = 0x87;

  // Offsets that Linux reads as facts about the packet, and as the start of its network header.
  private static final int PROTOCOL = -0x1000;
  private static final int PACKET_TYPE = -0x1000 + 4;
  private static final int NETWORK = -0x10_0000;

  private static final int OUTGOING = 4;
  private static final int MAX_TAGS = 3;
  private static final int MAX_LABELS = 6;

  private byte[] code;

  Bpf(byte[] code) {
    this.code = code.clone();
  }

  static Bpf everything() {
    return empty().then(RETURN, Integer.MAX_VALUE);
  }

  static Bpf nothing() {
    return empty().then(RETURN, 0);
  }

  /** Loopback shows each packet as it leaves and again as it arrives. */
  Bpf withoutOutgoing() {
    return empty()
        .then(LOAD_WORD, PACKET_TYPE)
        .jump(JUMP_IF_EQUAL, OUTGOING, 0, 1)
        .then(RETURN, 0)
        .append(code);
  }

  /**
   * A hash of the two IP addresses, the same in both directions, from behind VLAN tags, PPPoE and
   * MPLS. The kernel's own fanout hash takes in the ports. That would part a packet's fragments
   * from its flow, and let FTP data or an HLS segment overtake the message that announces it.
   */
  static Bpf hostPairHash() {
    // X is the offset of the next header, and A its EtherType.
    Bpf program = empty().then(SET_X, 0).then(LOAD_WORD, PROTOCOL);
    for (int tag = 0; tag < MAX_TAGS; tag++) {
      program.jump(JUMP_IF_EQUAL, 0x8100, 1, 0).jump(JUMP_IF_EQUAL, 0x88a8, 0, 4);
      program.advance(4).then(LOAD_HALF_AT_X, NETWORK - 2);
    }
    int labelInstructions = 5;
    program.jump(JUMP_IF_EQUAL, 0x8864, 0, 3).advance(8);
    program.jump(JUMP_IF_EQUAL, 0x8847, 0, MAX_LABELS * labelInstructions);
    for (int left = MAX_LABELS - 1; left >= 0; left--) {
      program.advance(4).then(LOAD_BYTE_AT_X, NETWORK - 2);
      program.jump(JUMP_IF_ANY_BIT, 1, left * labelInstructions, 0);
    }
    Bpf ipv4 = hashOfWords(12, 16);
    Bpf ipv6 = hashOfWords(12, 20, 28, 36);
    program.then(LOAD_BYTE_AT_X, NETWORK).then(SHIFT_RIGHT, 4);
    program.jump(JUMP_IF_EQUAL, 4, 0, ipv4.length()).append(ipv4.code);
    program.jump(JUMP_IF_EQUAL, 6, 0, ipv6.length()).append(ipv6.code);
    return program.then(RETURN, 0);
  }

  /** The {@code sock_fprog} that a socket option takes. */
  MemorySegment toNative(Arena arena) {
    MemorySegment program = arena.allocate(2 * Long.BYTES, Long.BYTES);
    program.set(JAVA_SHORT, 0, (short) length());
    program.set(ADDRESS, Long.BYTES, arena.allocateFrom(JAVA_BYTE, code));
    return program;
  }

  private static Bpf hashOfWords(int... offsets) {
    Bpf program = empty();
    for (int slot = 0; slot < offsets.length; slot++) {
      program.then(LOAD_WORD_AT_X, NETWORK + offsets[slot]).then(SAVE, slot);
    }
    program.then(LOAD_SAVED, 0);
    for (int slot = 1; slot < offsets.length; slot++) {
      program.then(LOAD_SAVED_TO_X, slot).then(ADD_X, 0);
    }
    return program.then(MULTIPLY, 0x9e3779b1).then(SHIFT_RIGHT, 16).then(RETURN_A, 0);
  }

  private static Bpf empty() {
    return new Bpf(new byte[0]);
  }

  private int length() {
    return code.length / INSTRUCTION_BYTES;
  }

  /** Three instructions that add to X, and leave the sum in A too. */
  private Bpf advance(int bytes) {
    return then(X_TO_A, 0).then(ADD, bytes).then(A_TO_X, 0);
  }

  private Bpf then(int operation, int operand) {
    return jump(operation, operand, 0, 0);
  }

  private Bpf jump(int operation, int operand, int ifTrue, int ifFalse) {
    ByteBuffer instruction = ByteBuffer.allocate(INSTRUCTION_BYTES).order(ByteOrder.nativeOrder());
    instruction.putShort((short) operation).put((byte) ifTrue).put((byte) ifFalse).putInt(operand);
    return append(instruction.array());
  }

  private Bpf append(byte[] more) {
    code = Arrays.copyOf(code, code.length + more.length);
    System.arraycopy(more, 0, code, code.length - more.length, more.length);
    return this;
  }
}
