/** Makes a reply that a browser saves as a file. The name may be a user's text, so it is escaped as RFC 6266 says. */
export function download(body: BodyInit, filename: string, contentType: string): Response {
  const asciiName = filename.replace(/[^\w .()-]/g, '_');
  const encodedName = encodeURIComponent(filename.toWellFormed()).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return new Response(body, {
    headers: {
      'content-type': contentType,
      'content-disposition': `attachment; filename="${asciiName}"; filename*=UTF-8''${encodedName}`,
    },
  });
}
