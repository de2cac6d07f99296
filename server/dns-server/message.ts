import {
  decode,
  encode,
  type OptAnswer,
  type Packet,
  type Question,
  RECURSION_AVAILABLE,
  RECURSION_DESIRED,
  TRUNCATED_RESPONSE,
} from "dns-packet";
import type { World } from "../world/world";
import { type Answer, answer, RCODE, type ResourceRecord } from "./answer";
import { recordData } from "./record-data";

const HEADER_BYTES = 12;
const IS_RESPONSE = 0x8000;
const OPCODE = 0x7800;
const PLAIN_UDP_BYTES = 512;
/** The most that crosses any network unfragmented. */
const EDNS_UDP_BYTES = 1232;
const TCP_BYTES = 65_535;
/** dns-packet knows these by number alone. */
const NEWER_TYPES: Partial<Record<string, string>> = { UNKNOWN_64: "SVCB", UNKNOWN_65: "HTTPS" };

interface Query {
  readonly question: Question;
  readonly edns?: OptAnswer;
}

/** The reply to a DNS message, or `undefined` for one that is to be dropped. */
export function respond(world: World, message: Buffer, transport: "udp" | "tcp"): Buffer | undefined {
  // Answering a response could set two servers answering each other for ever.
  if (message.length < HEADER_BYTES || message.readUInt16BE(2) & IS_RESPONSE) return undefined;
  const asked = message.readUInt16BE(2);
  const query = readQuery(message);
  const reply = ({ rcode, answers = [], authorities = [] }: Answer, truncation = 0): Buffer =>
    encode({
      type: "response",
      id: message.readUInt16BE(0),
      flags: (asked & (OPCODE | RECURSION_DESIRED)) | RECURSION_AVAILABLE | truncation | (rcode & 0xf),
      questions: query ? [query.question] : [],
      answers: answers.map(onWire),
      authorities: authorities.map(onWire),
      additionals: query?.edns
        ? [{ name: ".", type: "OPT", udpPayloadSize: EDNS_UDP_BYTES, extendedRcode: rcode >> 4 }]
        : [],
    } as Packet);

  if (asked & OPCODE) return reply({ rcode: RCODE.NOTIMP });
  if (!query) return reply({ rcode: RCODE.FORMERR });
  const { question, edns } = query;
  if (edns?.ednsVersion) return reply({ rcode: RCODE.BADVERS });
  if (question.class !== "IN") return reply({ rcode: RCODE.REFUSED });
  const found = answer(world, question.name, NEWER_TYPES[question.type] ?? question.type);
  let whole: Buffer;
  try {
    whole = reply(found);
  } catch {
    // A stored value that is not of its type.
    return reply({ rcode: RCODE.SERVFAIL });
  }
  const udpBytes = Math.min(Math.max(edns?.udpPayloadSize ?? 0, PLAIN_UDP_BYTES), EDNS_UDP_BYTES);
  const fits = whole.length <= (transport === "udp" ? udpBytes : TCP_BYTES);
  return fits ? whole : reply({ rcode: found.rcode }, TRUNCATED_RESPONSE);
}

function readQuery(message: Buffer): Query | undefined {
  try {
    const { questions = [], additionals = [] } = decode(message);
    const [question] = questions;
    const options = additionals.filter((record) => record.type === "OPT");
    if (!question || questions.length > 1 || options.length > 1) return undefined;
    // A label that holds a dot, or bytes that are not text, would be taken for another name.
    const again = encode({ questions }).subarray(HEADER_BYTES);
    const isFaithful = again.equals(message.subarray(HEADER_BYTES, HEADER_BYTES + again.length));
    return isFaithful ? { question, edns: options[0] } : undefined;
  } catch {
    return undefined;
  }
}

function onWire({ name, type, ttl, value }: ResourceRecord): unknown {
  return { name, type, ttl, data: recordData(type, value) };
}
