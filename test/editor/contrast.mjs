/** Each with its kind, and the contrast that a text has to have in it. */
export const themes = [
  ["Light Modern", "light", 4.5],
  ["Default High Contrast", "high-contrast", 7],
  ["Default High Contrast Light", "high-contrast-light", 7],
  ["Dark Modern", "dark", 4.5],
];

/** Runs in the page. The ratio is that of WCAG, between a text and the background of its cell or field, else of the page. */
export function lowestContrast(elements) {
  const { ownerDocument } = elements[0];
  const canvas = ownerDocument.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const luminance = (element, property) => {
    const style = ownerDocument.defaultView.getComputedStyle(element);
    for (const colour of [style.getPropertyValue("--vscode-editor-background"), style[property]]) {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
    }
    const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data]
      .map((byte) => byte / 255)
      .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const ratios = elements.map(
    (element) =>
      luminance(element, "color") /
      luminance(element.closest("th, td, input, select, button, body"), "backgroundColor"),
  );
  return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
}
