// How each provider's API spells a reply. `reply` gives a list of server-sent events, or one JSON body.

const offersTools = (body) => body.tools?.length > 0;

const anthropic = {
  path: /\/messages$/,
  writesCache: true,
  history: (body) => body.messages,
  offersTools,
  reply({ body, id, text, tools, usage }) {
    const counts = {
      input_tokens: usage.input,
      cache_read_input_tokens: usage.cacheRead,
      cache_creation_input_tokens: usage.cacheWrite,
      output_tokens: usage.output,
    };
    const content = [
      ...(text ? [{ type: "text", text }] : []),
      ...tools.map((tool) => ({ type: "tool_use", id: tool.id, name: tool.name, input: tool.args })),
    ];
    const stop_reason = tools.length ? "tool_use" : "end_turn";
    const message = { id: `msg_${id}`, type: "message", role: "assistant", model: body.model, stop_sequence: null };
    if (!body.stream) return { ...message, content, stop_reason, usage: counts };
    const blocks = content.flatMap((block, index) => {
      const [start, delta] =
        block.type === "text"
          ? [
              { ...block, text: "" },
              { type: "text_delta", text },
            ]
          : [
              { ...block, input: {} },
              { type: "input_json_delta", partial_json: JSON.stringify(block.input) },
            ];
      return [
        { type: "content_block_start", index, content_block: start },
        { type: "content_block_delta", index, delta },
        { type: "content_block_stop", index },
      ];
    });
    return [
      // Like the real API: a placeholder output count first, and the true one at the end.
      {
        type: "message_start",
        message: { ...message, content: [], stop_reason: null, usage: { ...counts, output_tokens: 1 } },
      },
      ...blocks,
      { type: "message_delta", delta: { stop_reason, stop_sequence: null }, usage: { output_tokens: usage.output } },
      { type: "message_stop" },
    ];
  },
};

const chat = {
  path: /\/chat\/completions$/,
  history: (body) => body.messages.filter(({ role }) => role !== "system"),
  offersTools,
  reply({ body, id, text, tools, usage: { input, cacheRead, output } }) {
    const calls = tools.map((tool, index) => ({
      index,
      id: tool.id,
      type: "function",
      function: { name: tool.name, arguments: JSON.stringify(tool.args) },
    }));
    const message = { role: "assistant", content: text ?? null, tool_calls: calls.length ? calls : undefined };
    const finish_reason = calls.length ? "tool_calls" : "stop";
    const usage = {
      prompt_tokens: input + cacheRead,
      prompt_tokens_details: { cached_tokens: cacheRead },
      completion_tokens: output,
      total_tokens: input + cacheRead + output,
    };
    const head = { id: `chatcmpl-${id}`, created: 1, model: body.model };
    if (!body.stream)
      return { ...head, object: "chat.completion", choices: [{ index: 0, message, finish_reason }], usage };
    const chunk = { ...head, object: "chat.completion.chunk" };
    return [
      { ...chunk, choices: [{ index: 0, delta: message, finish_reason: null }] },
      { ...chunk, choices: [{ index: 0, delta: {}, finish_reason }], usage },
      "[DONE]",
    ];
  },
};

const responses = {
  path: /\/responses$/,
  history: (body) => body.input,
  // Codex lists its tools in an item of the input.
  offersTools: (body) => offersTools(body) || body.input.some(offersTools),
  reply({ body, id, text, tools, usage: { input, cacheRead, output } }) {
    // A string for `args` is a free-form tool, such as apply_patch.
    const calls = tools.map(({ id: call_id, name, namespace, args }) => ({
      id: `item_${call_id}`,
      call_id,
      name,
      namespace,
      status: "completed",
      ...(typeof args === "string"
        ? { type: "custom_tool_call", input: args }
        : { type: "function_call", arguments: JSON.stringify(args) }),
    }));
    const content = [{ type: "output_text", text, annotations: [] }];
    const items = text
      ? [{ id: `msg_${id}`, type: "message", role: "assistant", status: "completed", content }, ...calls]
      : calls;
    const usage = {
      input_tokens: input + cacheRead,
      input_tokens_details: { cached_tokens: cacheRead },
      output_tokens: output,
      output_tokens_details: { reasoning_tokens: 5 },
      total_tokens: input + cacheRead + output,
    };
    const response = {
      id: `resp_${id}`,
      object: "response",
      created_at: 1,
      model: body.model,
      status: "completed",
      output: items,
      usage,
    };
    if (!body.stream) return response;
    return [
      { type: "response.created", response: { ...response, status: "in_progress", output: [] } },
      ...items.flatMap((item, output_index) =>
        ["added", "done"].map((stage) => ({ type: `response.output_item.${stage}`, output_index, item })),
      ),
      { type: "response.completed", response },
    ].map((event, sequence_number) => ({ ...event, sequence_number }));
  },
};

const gemini = {
  path: /:(?:streamG|g)enerateContent$/,
  history: (body) => body.contents,
  offersTools: (body) => body.tools?.some(({ functionDeclarations }) => functionDeclarations?.length > 0),
  reply({ url, id, text, tools, usage: { input, cacheRead, output } }) {
    const parts = [...(text ? [{ text }] : []), ...tools.map(({ name, args }) => ({ functionCall: { name, args } }))];
    const response = {
      responseId: `resp_${id}`,
      modelVersion: /models\/([^:]+)/.exec(url)[1],
      candidates: [{ index: 0, content: { role: "model", parts }, finishReason: "STOP" }],
      // Google counts thoughts beside the output, not within it.
      usageMetadata: {
        promptTokenCount: input + cacheRead,
        cachedContentTokenCount: cacheRead,
        candidatesTokenCount: output - 5,
        thoughtsTokenCount: 5,
        totalTokenCount: input + cacheRead + output,
      },
    };
    return url.includes(":stream") ? [response] : response;
  },
};

export const WIRES = [anthropic, chat, responses, gemini];
