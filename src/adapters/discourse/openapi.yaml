# The calls that the adapter makes and the fields that it reads. After a change, run:
#   npx openapi-typescript src/adapters/discourse/openapi.yaml -o src/adapters/discourse/openapi.generated.ts
#   npx prettier --write src/adapters/discourse
# `x-from-source` marks what Discourse's published OpenAPI file lacks or gets wrong.
openapi: 3.1.0
info: { title: The part of Discourse that ocs-gateway uses, version: '1' }

paths:
  /session/csrf.json:
    get:
      x-from-source: true
      responses:
        '200':
          description: A token for this cookie jar's writes
          content:
            application/json:
              schema: { type: object, required: [csrf], properties: { csrf: { type: string } } }
  /session.json:
    post:
      x-from-source: true
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [login, password]
              properties: { login: { type: string }, password: { type: string } }
      responses:
        '200':
          description: The user, or `error` for a refused login
          content:
            application/json:
              schema:
                type: object
                properties:
                  error: { type: string }
                  user: { $ref: '#/components/schemas/Account' }
  /session/current.json:
    get:
      x-from-source: true
      responses:
        '200':
          description: Who is logged in
          content:
            application/json:
              schema:
                type: object
                required: [current_user]
                properties: { current_user: { $ref: '#/components/schemas/Account' } }
  /session/{username}.json:
    delete:
      x-from-source: true
      parameters: [$ref: '#/components/parameters/username']
      responses: { '200': { description: Logged out } }

  /categories.json:
    get:
      parameters:
        - { in: query, name: include_subcategories, schema: { type: boolean } }
        - { in: query, name: include_topics, schema: { type: boolean }, x-from-source: true }
        - { in: query, name: page, schema: { type: integer }, x-from-source: true }
      responses:
        '200':
          description: The categories at the top
          content:
            application/json:
              schema:
                type: object
                required: [category_list]
                properties:
                  category_list:
                    type: object
                    required: [categories]
                    properties:
                      categories: { type: array, items: { $ref: '#/components/schemas/Category' } }
  /latest.json:
    get:
      parameters:
        - { in: query, name: order, schema: { type: string } }
        - { in: query, name: category, schema: { type: integer }, x-from-source: true }
        - { in: query, name: no_subcategories, schema: { type: boolean }, x-from-source: true }
        - { in: query, name: solved, schema: { type: string }, x-from-source: true }
        - { in: query, name: page, schema: { type: integer }, x-from-source: true }
      responses: { '200': { $ref: '#/components/responses/TopicList' } }
  /search.json:
    get:
      parameters:
        - { in: query, name: q, schema: { type: string } }
        - { in: query, name: page, schema: { type: integer } }
      responses:
        '200':
          description: The best post of each topic that matches
          content:
            application/json:
              schema:
                type: object
                required: [grouped_search_result]
                properties:
                  posts: { type: array, items: { $ref: '#/components/schemas/SearchHit' } }
                  topics:
                    x-from-source: true
                    type: array
                    items: { $ref: '#/components/schemas/ListedTopic' }
                  grouped_search_result:
                    type: [object, 'null']
                    properties:
                      error: { type: [string, 'null'] }
                      more_full_page_results: { type: [boolean, 'null'], x-from-source: true }

  /t/{id}.json:
    get:
      parameters:
        - $ref: '#/components/parameters/id'
        - $ref: '#/components/parameters/includeRaw'
      responses:
        '200':
          description: A topic with its first 20 posts
          content: { application/json: { schema: { $ref: '#/components/schemas/Topic' } } }
  /t/{id}/posts.json:
    get:
      parameters:
        - $ref: '#/components/parameters/id'
        - $ref: '#/components/parameters/includeRaw'
        - in: query
          name: post_ids[]
          schema: { type: array, items: { type: integer } }
          x-from-source: true
      responses:
        '200':
          description: The posts that were asked for
          content:
            application/json:
              schema:
                type: object
                required: [post_stream]
                properties:
                  post_stream:
                    type: object
                    required: [posts]
                    properties:
                      posts: { type: array, items: { $ref: '#/components/schemas/Post' } }
  /topics/timings.json:
    post:
      x-from-source: true
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [topic_id, topic_time, timings]
              properties:
                topic_id: { type: integer }
                topic_time: { type: integer }
                timings: { type: object, additionalProperties: { type: integer } }
      responses: { '200': { description: Marked as read } }

  /posts.json:
    get:
      parameters: [{ in: query, name: before, schema: { type: integer } }]
      responses:
        '200':
          description: The site's newest posts
          content:
            application/json:
              schema:
                type: object
                required: [latest_posts]
                properties:
                  latest_posts: { type: array, items: { $ref: '#/components/schemas/LatestPost' } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/NewPost' } } }
      responses:
        '200':
          description: The new post, or `action` where it is held for a moderator
          content:
            application/json:
              schema:
                type: object
                properties:
                  id: { type: integer }
                  topic_id: { type: integer }
                  hidden: { type: boolean }
                  action: { type: string, x-from-source: true }
  /posts/{id}.json:
    get:
      parameters: [$ref: '#/components/parameters/id']
      responses:
        '200':
          description: One post
          content: { application/json: { schema: { $ref: '#/components/schemas/Post' } } }
  /post_actions.json:
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id, post_action_type_id]
              properties: { id: { type: integer }, post_action_type_id: { type: integer } }
      responses: { '200': { description: Liked } }

  /topics/private-messages/{username}.json:
    get:
      parameters: &mailbox
        - $ref: '#/components/parameters/username'
        - { in: query, name: page, schema: { type: integer }, x-from-source: true }
      responses: { '200': { $ref: '#/components/responses/TopicList' } }
  /topics/private-messages-sent/{username}.json:
    get:
      parameters: *mailbox
      responses: { '200': { $ref: '#/components/responses/TopicList' } }
  /topics/private-messages-archive/{username}.json:
    get:
      x-from-source: true
      parameters: *mailbox
      responses: { '200': { $ref: '#/components/responses/TopicList' } }

  /u/{username}.json:
    get:
      parameters: [$ref: '#/components/parameters/username']
      responses:
        '200':
          description: A profile
          content:
            application/json:
              schema:
                type: object
                required: [user]
                properties: { user: { $ref: '#/components/schemas/Profile' } }
    put:
      parameters: [$ref: '#/components/parameters/username']
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name: { type: string }
                location: { type: string, x-from-source: true }
                website: { type: string, x-from-source: true }
                bio_raw: { type: string, x-from-source: true }
      responses: { '200': { description: Changed } }
  /directory_items.json:
    get:
      parameters:
        - { in: query, name: period, required: true, schema: { type: string } }
        - { in: query, name: order, required: true, schema: { type: string } }
        - { in: query, name: page, schema: { type: integer } }
        - { in: query, name: name, schema: { type: string }, x-from-source: true }
      responses:
        '200':
          description: A page of the user directory
          content:
            application/json:
              schema:
                type: object
                required: [directory_items, meta]
                properties:
                  directory_items:
                    type: array
                    items:
                      type: object
                      required: [user]
                      properties: { user: { $ref: '#/components/schemas/User' } }
                  meta:
                    type: object
                    required: [total_rows_directory_items]
                    properties: { total_rows_directory_items: { type: integer } }
  /user_actions.json:
    get:
      parameters:
        - { in: query, name: username, required: true, schema: { type: string } }
        - { in: query, name: filter, required: true, schema: { type: string } }
        - { in: query, name: offset, required: true, schema: { type: integer } }
      responses:
        '200':
          description: What a user did
          content:
            application/json:
              schema:
                type: object
                required: [user_actions]
                properties: { user_actions: { type: array, items: { type: object } } }

  /discourse-post-event/events.json:
    get:
      parameters:
        - { in: query, name: include_details, schema: { type: string } }
        - { in: query, name: after, schema: { type: string } }
        - { in: query, name: include_expired, schema: { type: boolean }, x-from-source: true }
      responses:
        '200':
          description: Events, the soonest first
          content:
            application/json:
              schema:
                type: object
                required: [events]
                properties:
                  events: { type: array, items: { $ref: '#/components/schemas/Event' } }
  /discourse-post-event/events/{id}.json:
    get:
      x-from-source: true
      parameters: [$ref: '#/components/parameters/id']
      responses:
        '200':
          description: One event
          content:
            application/json:
              schema:
                type: object
                required: [event]
                properties: { event: { $ref: '#/components/schemas/Event' } }

components:
  parameters:
    id: { in: path, name: id, required: true, schema: { type: integer } }
    username: { in: path, name: username, required: true, schema: { type: string } }
    includeRaw: { in: query, name: include_raw, schema: { type: boolean }, x-from-source: true }

  responses:
    TopicList:
      description: A page of topics or messages
      content: { application/json: { schema: { $ref: '#/components/schemas/TopicList' } } }

  schemas:
    User:
      type: object
      required: [id, username]
      properties:
        id: { type: integer }
        username: { type: string }
        name: { type: [string, 'null'] }
        avatar_template: { type: string }
    Account:
      type: object
      required: [username]
      properties:
        username: { type: string }
        name: { type: [string, 'null'] }
        trust_level: { type: integer }
        admin: { type: boolean }
        moderator: { type: boolean }
    Profile:
      type: object
      required: [username]
      properties:
        username: { type: string }
        name: { type: [string, 'null'] }
        avatar_template: { type: string }
        bio_raw: { type: [string, 'null'], x-from-source: true }
        location: { type: [string, 'null'], x-from-source: true }
        website: { type: [string, 'null'], x-from-source: true }
        profile_hidden: { type: boolean, x-from-source: true }
    Category:
      type: object
      required: [id, name]
      properties:
        id: { type: integer }
        name: { type: string }
        description_text: { type: [string, 'null'] }
        parent_category_id: { type: [integer, 'null'], x-from-source: true }
        topic_count: { type: integer }
        topic_url: { type: [string, 'null'] }
        uploaded_logo:
          x-from-source: true
          type: [object, 'null']
          properties: { url: { type: string } }
        topics:
          x-from-source: true
          type: array
          items: { type: object, properties: { bumped_at: { type: string } } }
        subcategory_list:
          type: [array, 'null']
          items: { $ref: '#/components/schemas/Category' }
    TopicList:
      type: object
      required: [topic_list]
      properties:
        users: { type: array, items: { $ref: '#/components/schemas/User' } }
        topic_list:
          type: object
          required: [topics]
          properties:
            topics: { type: array, items: { $ref: '#/components/schemas/ListedTopic' } }
            more_topics_url: { type: string, x-from-source: true }
    ListedTopic:
      type: object
      required: [id, title, created_at, posts_count]
      properties:
        id: { type: integer }
        title: { type: string }
        category_id: { type: [integer, 'null'], x-from-source: true }
        created_at: { type: string }
        bumped_at: { type: string }
        posts_count: { type: integer }
        highest_post_number: { type: integer }
        last_read_post_number: { type: [integer, 'null'] }
        last_poster_username: { type: string }
        posters: { type: array, items: { $ref: '#/components/schemas/Poster' } }
        participants:
          x-from-source: true
          type: array
          items: { $ref: '#/components/schemas/Poster' }
        excerpt: { type: [string, 'null'], x-from-source: true }
        has_accepted_answer: { type: boolean, x-from-source: true }
    Poster:
      type: object
      required: [user_id]
      properties: { user_id: { type: integer } }
    SearchHit:
      type: object
      required: [topic_id, post_number]
      properties:
        topic_id: { type: integer }
        post_number: { type: integer }
        username: { type: string }
        blurb: { type: string }
    Topic:
      type: object
      required: [id, title, archetype, created_at, posts_count, post_stream]
      properties:
        id: { type: integer }
        title: { type: string }
        archetype: { type: string }
        category_id: { type: [integer, 'null'], x-from-source: true }
        created_at: { type: string }
        last_posted_at: { type: [string, 'null'] }
        posts_count: { type: integer }
        highest_post_number: { type: [integer, 'null'] }
        last_read_post_number: { type: [integer, 'null'], x-from-source: true }
        post_stream:
          type: object
          required: [posts]
          properties:
            posts: { type: array, items: { $ref: '#/components/schemas/Post' } }
            stream: { type: array, items: { type: integer } }
        details:
          type: object
          properties:
            allowed_users:
              x-from-source: true
              type: array
              items: { $ref: '#/components/schemas/User' }
    Post:
      type: object
      required: [id, topic_id, post_number, post_type, created_at]
      properties:
        id: { type: integer }
        topic_id: { type: integer }
        post_number: { type: integer }
        post_type: { type: integer }
        created_at: { type: string }
        username: { type: [string, 'null'] }
        name: { type: [string, 'null'] }
        hidden: { type: boolean }
        deleted_at: { type: [string, 'null'] }
        raw: { type: string, x-from-source: true }
        reply_to_post_number: { type: [integer, 'null'], x-from-source: true }
        accepted_answer: { type: boolean, x-from-source: true }
        topic_accepted_answer: { type: [boolean, 'null'], x-from-source: true }
    LatestPost:
      type: object
      required: [id, topic_id, post_number, created_at]
      properties:
        id: { type: integer }
        topic_id: { type: integer }
        topic_title: { type: string }
        post_number: { type: integer }
        created_at: { type: string }
        username: { type: [string, 'null'] }
        name: { type: [string, 'null'] }
        avatar_template: { type: string }
        raw: { type: string }
    NewPost:
      type: object
      required: [raw]
      properties:
        raw: { type: string }
        title: { type: string }
        category: { type: integer }
        topic_id: { type: integer }
        reply_to_post_number: { type: integer }
        archetype: { type: string }
        target_recipients: { type: string }
    Event:
      type: object
      required: [id, post]
      properties:
        id: { type: integer }
        name: { type: [string, 'null'] }
        description: { type: [string, 'null'] }
        starts_at: { type: [string, 'null'] }
        ends_at: { type: [string, 'null'] }
        timezone: { type: [string, 'null'] }
        location: { type: [string, 'null'] }
        url: { type: [string, 'null'] }
        creator: { $ref: '#/components/schemas/User' }
        stats: { type: [object, 'null'], properties: { going: { type: integer } } }
        post:
          type: object
          required: [topic]
          properties:
            topic:
              type: object
              required: [id, title]
              properties: { id: { type: integer }, title: { type: string } }
