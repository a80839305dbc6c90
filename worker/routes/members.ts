import { MintedToken, NewToken, Token, User } from '../../core/schemas/access.ts';
import { PageQuery, pageOf } from '../../core/schemas/common.ts';
import { PROJECT_PATH, type Route, route } from '../http/route.ts';
import { generateToken } from '../http/tokens.ts';

export const memberRoutes: Route[] = [
  route({
    id: 'createToken',
    method: 'post',
    path: `${PROJECT_PATH}/tokens`,
    summary: 'Mint a token for a user',
    access: 'admin',
    body: NewToken,
    example: { user: { id: 'ana', name: 'Ana' }, role: 'editor', expiresIn: 3600 },
    reply: MintedToken,
    async handle({ env, request, params, project, body, operation }) {
      const seed = request.headers.get('idempotency-key');
      const { token, hash } = await generateToken(env, params.project, operation, seed);
      return { ...(await project.tokens.mint(operation, hash, body)), token };
    },
  }),
  route({
    id: 'listTokens',
    method: 'get',
    path: `${PROJECT_PATH}/tokens`,
    summary: 'List the valid tokens',
    access: 'admin',
    query: PageQuery,
    reply: pageOf(Token),
    handle: ({ project, query }) => project.tokens.list(query),
  }),
  route({
    id: 'revokeToken',
    method: 'delete',
    path: `${PROJECT_PATH}/tokens/{token}`,
    summary: 'Revoke a token and close its sockets',
    access: 'admin',
    handle: ({ project, params }) => project.tokens.revoke(params.token),
  }),
  route({
    id: 'listMembers',
    method: 'get',
    path: `${PROJECT_PATH}/members`,
    summary: 'List the users that tokens have named',
    access: 'viewer',
    query: PageQuery,
    reply: pageOf(User),
    handle: ({ project, query }) => project.members.list(query),
  }),
];
