// Everything that came from a user or a project goes in as a text node, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const short = (number, digits = 3) => String(Number(number.toPrecision(digits)));
