// Starts `excc lsp` for .exc files.
"use strict";

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {{subscriptions: object[]}} context */
exports.activate = async (context) => {
  const [command, ...args] = workspace.getConfiguration("exc").get("command", ["excc", "lsp"]);
  const client = new LanguageClient(
    "exc",
    "excc",
    { command, args },
    { documentSelector: [{ language: "exc" }] },
  );
  context.subscriptions.push(client);
  await client.start();
};
